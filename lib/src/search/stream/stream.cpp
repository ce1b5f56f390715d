// Joining chunks, keeping what is undecided, and the limit on that.
#include "search/stream/stream.hpp"

#include <brzo/error.hpp>

namespace brzo::search {

std::size_t Retention::needed_from(std::string_view text, std::uint64_t base, std::size_t at) {
  const std::size_t first = std::max(at - std::min(at, behind_.most),
                                     static_cast<std::size_t>(scanned_ - std::min(scanned_, base)));
  std::size_t place = at;
  while (place > first && !behind_.is_barrier(text[place - 1])) --place;
  if (place > first) barrier_ = base + place;
  scanned_ = base + at;
  const std::size_t reach = std::max(at - std::min(at, behind_.most),
                                     static_cast<std::size_t>(barrier_ - std::min(barrier_, base)));
  return reach - std::min(reach, stream_context);
}

Stream::Input::Input(const Compiled& regex, bool for_groups)
    : tests(regex.analysis(), ""), driver(regex, tests, 0), retention(regex) {
  driver.keep_memory();
  // The search for one long string leaves nothing undecided that it could know.
  if (regex.plan().main != plan::Engine::long_literal) tail.emplace(regex, for_groups);
}

std::uint64_t Stream::settled() const {
  if (!input_ || is_finished()) return fed_;
  return input_->tail ? input_->tail->start() : input_->base + input_->driver.search().frontier;
}

std::span<const StreamMatch> Stream::give(std::string_view chunk, bool is_last) {
  // The room for one burst of matches is not held for the rest of the stream.
  if (found_.capacity() > 4 * found_.size() + (64 << 10)) found_ = std::vector<StreamMatch>();
  found_.clear();
  try {
    if (!input_) {
      input_.emplace(regex_, for_groups_).driver.search().most_pending = limit_;
      fed_ = 0;
    }
    if (!input_->is_over_limit) {
      fed_ += chunk.size();
      is_last ? search(input_->kept, 0, false) : take(chunk);
    }
    if (!input_->is_over_limit && !is_last) read_tail(chunk.size());
  } catch (...) {
    input_.reset();
    throw;
  }
  // Matches that were found before the limit was passed are handed over first.
  if (input_->is_over_limit && found_.empty()) {
    input_.reset();
    throw Error(Error::Kind::too_large,
                "an undecided match, with what its lookarounds see, is past the limit of " +
                    std::to_string(limit_) + " bytes; raise max_pending_bytes");
  }
  if (is_last) input_.reset();
  return found_;
}

void Stream::take(std::string_view chunk) {
  std::string& kept = input_->kept;
  const std::size_t old = kept.size();
  for (std::size_t joined = 0; input_->needed_from < old && !is_finished();) {
    if (joined == chunk.size()) return keep(kept, true);
    const std::string_view more = chunk.substr(joined, 64 + 2 * joined);
    kept.append(more);
    joined += more.size();
    search(kept, 0, true);
  }
  if (!is_finished()) search(chunk, old, true);
  keep(chunk, false);
}

void Stream::aim(std::string_view text, std::size_t dropped, bool open) {
  input_->driver.set_text(open ? whole_characters(regex_, text) : text, dropped, open);
  input_->base += dropped;
  input_->needed_from -= std::min(input_->needed_from, dropped);
}

void Stream::search(std::string_view text, std::size_t dropped, bool open) {
  aim(text, dropped, open);
  const Search& search = input_->driver.search();
  for (bool is_full = true; is_full;) {
    Sink sink{.room = batch_, .store = &batch_, .enough = 4 * tuning::batch_matches};
    input_->driver.run(sink);
    collect(sink.room.first(sink.count));
    is_full = sink.count >= sink.enough;
  }
  if (!search.finished())
    input_->needed_from = input_->retention.needed_from(text, input_->base, search.frontier);
}

void Stream::collect(std::span<const Match> matches) {
  const std::uint64_t base = input_->base;
  std::optional<StreamTail>& tail = input_->tail;
  while (tail && !matches.empty() &&
         tail->has_given(base + matches[0].start, base + matches[0].end))
    matches = matches.subspan(1);
  if (matches.empty()) return;

  // Doubling would hold a burst of matches three times over. So room is made for the rest of the
  // text to have them as densely as this batch does, up to eight times as many.
  const std::size_t size = found_.size() + matches.size();
  if (size > found_.capacity()) {
    const std::size_t left = input_->driver.search().text.size() - matches.back().end;
    const std::size_t gap = (matches.back().end - matches[0].start) / matches.size();
    found_.reserve(size + std::clamp(left / std::max<std::size_t>(gap, 1), size / 8, 7 * size));
  }
  for (const Match& match : matches)
    found_.push_back({base + match.start, base + match.end, match.pattern});
  if (tail) tail->skip_match(found_.back());
}

// Keeps what is still needed of the text that was just searched.
void Stream::keep(std::string_view text, bool is_kept) {
  Input& input = *input_;
  if (is_finished()) return input.kept.clear();
  const std::size_t pending = text.size() - input.driver.search().frontier;
  const std::size_t dropped = input.needed_from;
  const std::size_t most = std::max(limit_, stream_context);
  input.is_over_limit = pending > most || (input.retention.is_endless() &&
                                           pending + stream_context < text.size() - dropped &&
                                           text.size() - dropped - stream_context > most);
  // The buffer is closed up only when half of it is spent, so that each byte moves but once or so.
  if (input.is_over_limit || (is_kept && 2 * dropped < text.size())) return;
  if (is_kept) input.kept.erase(0, dropped);
  if (!is_kept) input.kept.assign(text.substr(dropped));
  aim(input.kept, dropped, true);
}

void Stream::read_tail(std::size_t new_bytes) {
  if (!input_->tail || is_finished()) return;
  StreamTail& tail = *input_->tail;
  const Search& search = input_->driver.search();
  tail.skip_to(input_->base + search.frontier);
  tail.read(search.text, input_->base, new_bytes, found_);
  // The search may wait at a lookaround of a thread that the tail has since seen outranked. It goes
  // on from the tail once that has passed half its text, so that it reads little again.
  const auto start = static_cast<std::size_t>(tail.start() - input_->base);
  const std::size_t gain = start - search.frontier;
  if (gain > regex_.analysis().tuning().shrunk(tuning::worth_an_engine) &&
      gain > search.text.size() - start)
    input_->driver.skip_to(start, nowhere);
}

}  // namespace brzo::search
