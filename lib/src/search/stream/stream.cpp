// Joining chunks, keeping what is undecided, and the limit on that.
#include "search/stream/stream.hpp"

#include <brzo/error.hpp>

#include "search/stream/horizon.hpp"

namespace brzo::search {

namespace {

// These leave nothing undecided that a tail could know.
bool needs_no_tail(const Compiled& regex) {
  return regex.plan().main == plan::Engine::long_literal ||
         regex.plan().main == plan::Engine::variants;
}

bool can_wait(const Compiled& regex) {
  const plan::Plan& plan = regex.plan();
  if (plan.main != plan::Engine::search_table) return needs_no_tail(regex);
  return !regex.analysis().has_tests() &&
         regex.analysis().tables().finished(table::Kind::search) != nullptr;
}

}  // namespace

Stream::Input::Input(const Compiled& regex, bool for_groups)
    : tests(regex.analysis(), ""),
      driver(regex, tests, 0),
      retention(regex),
      waits(can_wait(regex)) {
  driver.keep_memory();
  if (!needs_no_tail(regex)) tail.emplace(regex, for_groups);
}

std::uint64_t Stream::settled() {
  const std::scoped_lock lock(settling_);
  if (!input_ || is_finished()) return fed_;
  try {
    if (std::exchange(input_->tail_lags, false) && !input_->is_over_limit)
      input_->tail->read(input_->driver.search().text, input_->base, nullptr);
  } catch (...) {
    input_.reset();
    throw;
  }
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
      if (input_->tail) input_->tail->earn(chunk.size());
      is_last ? search(input_->kept, 0, false) : take(chunk);
    }
  } catch (...) {
    input_.reset();
    throw;
  }
  // Matches that were found before the limit was passed are handed over first.
  if (input_->is_over_limit && found_.empty()) {
    input_.reset();
    throw_past_limit("an undecided match, with what its lookarounds see,", limit_);
  }
  if (is_last) input_.reset();
  return found_;
}

void Stream::take(std::string_view chunk) {
  std::string& kept = input_->kept;
  const std::size_t old = kept.size();
  const std::size_t piece = regex_.analysis().tuning().shrunk(tuning::joined_piece);
  for (std::size_t joined = 0; input_->needed_from < old && !is_finished();) {
    const std::string_view more = chunk.substr(joined, piece + 2 * joined);
    kept.append(more);
    joined += more.size();
    search(kept, 0, true);
    if (joined == chunk.size()) return keep(kept, true);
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
  Input& input = *input_;
  const Search& search = input.driver.search();
  if (search.finished()) return;
  if (input.waits) {
    drive();
    // The NFA is slow, and masks may serve in its place.
    input.waits = !input.tail || input.driver.last_engine() != plan::Engine::nfa;
    if (open) read_tail();
  } else if (open) {
    search_as_if_ended();
    catch_up();
    if (input.tail->is_overdrawn()) drive();
  } else {
    search_before(nowhere, nowhere);
  }
  if (!open || search.finished()) return;
  catch_up();
  input.needed_from = input.retention.needed_from(text, input.base, search.frontier);
}

void Stream::drive() {
  input_->is_driven = true;
  for (bool is_full = true; is_full;) {
    Sink sink{.room = batch_, .store = &batch_, .enough = 4 * tuning::batch_matches};
    input_->driver.run(sink);
    collect(sink.room.first(sink.count));
    is_full = sink.count >= sink.enough;
  }
  if (input_->tail && !is_finished())
    input_->tail->skip_to(input_->base + input_->driver.search().frontier);
}

void Stream::search_as_if_ended() {
  Input& input = *input_;
  StreamTail& tail = *input.tail;
  const std::string_view text = input.driver.search().text;
  const std::size_t fresh =
      std::min<std::uint64_t>(input.base + text.size() - input.searched_to, text.size());
  // While a long thread is undecided, so is all that starts after it.
  if (const std::uint64_t start = tail.start(); tail.walked() > regex_.horizon().far()) {
    read_tail(start);
    if (tail.start() == start) return;
  }
  const std::size_t again = text.size() - fresh - std::min(text.size() - fresh, input.needed_from);
  if (fresh < regex_.analysis().tuning().shrunk(tuning::worth_a_search) || 4 * fresh < again)
    return read_tail();

  input.searched_to = input.base + text.size();
  const std::optional<std::size_t> last_start = pass_decided_matches();
  const auto pending = static_cast<std::size_t>(input.searched_to - tail.start());
  if (pending > limit_ || last_start == nowhere) return read_tail();
  if (last_start) read_tail(input.base + *last_start);
  input.tail_lags = true;
}

// Gives the matches before the horizon. Returns the last start of a later one that may be certain
// too, if there is any; or `nowhere` if the tail should go as far as it can.
//
// The horizon is first found roughly, and exactly only if a match of a set waits on it. The thread
// there may lie inside a match, and so count for nothing; then there is another round.
std::optional<std::size_t> Stream::pass_decided_matches() {
  const std::string_view text = input_->driver.search().text;
  const Horizon& horizon = regex_.horizon();
  const auto frontier = [&] {
    return static_cast<std::size_t>(input_->tail->start() - input_->base);
  };
  bool is_exact = false;
  for (int round = 0; round < 4; ++round) {
    const std::size_t from = frontier();
    const auto [decided, is_alive] = horizon.find(text, from, is_exact);
    const bool is_far = text.size() - decided > horizon.far();
    const auto [first, last] = search_before(decided, is_far || is_alive ? decided : nowhere);
    if (frontier() > decided && (is_far || is_alive)) continue;
    if (is_far && (is_alive || decided == from)) break;
    if (is_far) continue;
    if (first.start == nowhere) return std::nullopt;
    if (!is_alive && regex_.plan().main == plan::Engine::rules && !std::exchange(is_exact, true))
      continue;
    if (first.start == frontier() && horizon.has_rival(text, first)) return std::nullopt;
    return is_alive ? nowhere : last;
  }
  return nowhere;
}

// Gives the matches that start before the horizon. Of the later ones that start up to `last_start`,
// it returns the first, and the start of the last.
std::pair<Match, std::size_t> Stream::search_before(std::size_t horizon, std::size_t last_start) {
  Input& input = *input_;
  LookTests tests(regex_.analysis(), input.driver.search().text);
  Driver driver(regex_, tests, static_cast<std::size_t>(input.tail->start() - input.base));
  driver.keep_memory();
  std::pair<Match, std::size_t> later{no_match, nowhere};
  do {
    Sink sink{.room = batch_,
              .store = &batch_,
              .enough = 4 * tuning::batch_matches,
              .last_start = last_start};
    driver.run(sink);
    const std::span<const Match> all = sink.room.first(sink.count);
    const auto first = std::ranges::lower_bound(all, horizon, {}, &Match::start);
    collect({all.begin(), first});
    if (first == all.end() || first->start > last_start) continue;
    later = {later.second == nowhere ? *first : later.first, all.back().start};
  } while (!driver.search().finished() && driver.search().frontier <= last_start);
  if (horizon != nowhere) input.tail->skip_to(input.base + horizon);
  return later;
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

void Stream::read_tail(std::uint64_t last_start) {
  input_->tail_lags = false;
  if (input_->tail && !is_finished())
    input_->tail->read(input_->driver.search().text, input_->base, &found_, last_start);
}

// Moves the driver to the tail, since the text is kept from the driver's frontier on. One that is
// at work may wait at a lookaround of a thread that the tail has since seen outranked. It moves
// once the tail has passed half its text, so that it reads little again.
void Stream::catch_up() {
  Input& input = *input_;
  if (!input.tail) return;
  const Search& search = input.driver.search();
  const auto start = static_cast<std::size_t>(input.tail->start() - input.base);
  const std::size_t gain = start - search.frontier;
  const std::size_t least = regex_.analysis().tuning().shrunk(tuning::worth_a_prefilter);
  if (input.is_driven && gain <= std::max(least, search.text.size() - start)) return;
  input.driver.skip_to(start, nowhere);
  input.is_driven = false;
}

}  // namespace brzo::search
