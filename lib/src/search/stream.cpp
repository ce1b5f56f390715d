// One search that is kept going, over each chunk where it lies. Only the text from the search's
// frontier on is copied, and joined to as much of the next chunk as it takes to pass it.
#include "search/stream.hpp"

#include <algorithm>
#include <utility>

#include "search/stream_tail.hpp"

namespace brzo::search {
namespace {

// Pending text is first looked into, to see if less would do, at this size.
constexpr std::size_t first_probe = 64 << 10;

class ChunkStream final : public Stream {
 public:
  ChunkStream(const Engine& engine, std::size_t limit, bool for_groups)
      : engine_(engine), limit_(limit), for_groups_(for_groups), retention_(engine) {}

  std::span<const StreamMatch> feed(std::string_view chunk) override { return give(chunk, false); }
  std::span<const StreamMatch> finish() override { return give({}, true); }
  std::uint64_t settled() const override {
    if (!run_ || run_->progress().finished()) return fed_;
    return tail_ ? tail_->start() : base_ + run_->progress().frontier;
  }

 private:
  std::span<const StreamMatch> give(std::string_view chunk, bool is_last) {
    found_.clear();
    try {
      if (!run_) begin();
      if (!is_over_limit_) take(chunk, is_last);
      if (!is_over_limit_ && !is_last) read_tail(chunk.size());
    } catch (...) {
      reset();
      throw;
    }
    // Matches that were found before the limit was passed are handed over first.
    if (is_over_limit_ && found_.empty()) {
      reset();
      throw Error(Error::Kind::too_large,
                  "an undecided match, with what its lookarounds see, is past the limit of " +
                      std::to_string(limit_) + " bytes; raise max_pending_bytes");
    }
    if (is_last) reset();
    return found_;
  }

  void begin() {
    fed_ = 0;
    run_ = engine_.strategy().start_stream();
    // The search for one long string leaves nothing undecided that it could know.
    if (engine_.plan().strategy != plan::Strategy::long_literal)
      tail_.emplace(engine_, for_groups_);
  }

  void reset() {
    run_.reset();
    tail_.reset();
    retention_ = Retention(engine_);
    needed_from_ = 0;
    ahead_ = 0;
    kept_.clear();
    base_ = 0;
    is_over_limit_ = false;
    probe_at_ = first_probe;
  }

  void take(std::string_view chunk, bool is_last) {
    fed_ += chunk.size();
    if (is_last) return search(kept_, 0, false);
    const std::size_t old = kept_.size();
    for (std::size_t joined = 0; old > 0 && needed_from_ < old && !run_->progress().finished();) {
      if (joined == chunk.size()) return keep(kept_, true);
      const std::string_view more = chunk.substr(joined, 64 + 2 * joined);
      kept_.append(more);
      joined += more.size();
      search(kept_, 0, true);
    }
    if (run_->progress().finished()) return kept_.clear();
    search(chunk, old, true);
    keep(chunk, false);
  }

  void read_tail(std::size_t new_bytes) {
    if (!tail_ || run_->progress().finished()) return;
    tail_->skip_to(base_ + run_->progress().frontier);
    tail_->note_input(new_bytes);
    for (; const auto match = tail_->next(whole_characters(kept_), base_); ++ahead_)
      found_.push_back(*match);
  }

  std::string_view whole_characters(std::string_view text) const {
    if (engine_.options().unicode) text.remove_suffix(charset::unfinished_bytes(text));
    return text;
  }

  void note_need(std::string_view text) {
    if (!run_->progress().finished())
      needed_from_ = retention_.needed_from(text, base_, run_->progress().frontier);
  }

  void aim(std::string_view text, std::size_t dropped, bool open) {
    run_->set_text(open ? whole_characters(text) : text, dropped, open);
    base_ += dropped;
    needed_from_ -= std::min(needed_from_, dropped);
  }

  void search(std::string_view text, std::size_t dropped, bool open) {
    aim(text, dropped, open);
    Sink sink{.room = {}, .store = &matches_};
    run_->next(sink);
    if (!run_->progress().finished()) run_->narrow(false);
    note_need(text);
    const std::size_t first = found_.size();
    std::size_t given = std::min(ahead_, sink.count);
    ahead_ -= given;
    // Only a forged table has a match where the tail has found none.
    while (tail_ && given < sink.count && base_ + matches_[given].start < tail_->start()) ++given;
    found_.resize(first + sink.count - given);
    std::ranges::transform(
        std::span(matches_).first(sink.count).subspan(given), found_.data() + first,
        [base = base_](const Match& match) {
          return StreamMatch{base + match.start, base + match.end, match.pattern};
        });
    if (tail_ && sink.count > given) tail_->skip_match(found_.back());
  }

  // Keeps what is still needed of the text that was just searched.
  void keep(std::string_view text, bool is_kept) {
    if (run_->progress().finished()) return kept_.clear();
    const auto pending = [&] { return text.size() - run_->progress().frontier; };
    if (pending() > std::min(limit_, probe_at_)) run_->narrow(true);
    probe_at_ =
        std::max(first_probe,
                 pending() > probe_at_ || 4 * pending() < probe_at_ ? 2 * pending() : probe_at_);
    is_over_limit_ = pending() > std::max(limit_, stream_context);
    note_need(text);
    const std::size_t dropped = needed_from_;
    is_over_limit_ =
        is_over_limit_ ||
        (retention_.is_endless() && pending() + stream_context < text.size() - dropped &&
         text.size() - dropped - stream_context > std::max(limit_, stream_context));
    // The buffer is closed up only when half of it is spent, so that each byte moves but once or
    // so.
    if (is_over_limit_ || (is_kept && 2 * dropped < text.size())) return;
    if (is_kept) kept_.erase(0, dropped);
    if (!is_kept) kept_.assign(text.substr(dropped));
    aim(kept_, dropped, true);
  }

  const Engine& engine_;
  std::size_t limit_;
  bool for_groups_;
  Retention retention_;
  std::size_t needed_from_ = 0;  // In the text that the run has.
  std::unique_ptr<OpenRun> run_;
  std::optional<StreamTail> tail_;
  std::size_t ahead_ = 0;  // The matches that the tail has given, and the run has yet to find.
  std::uint64_t fed_ = 0;
  std::string kept_;
  std::uint64_t base_ = 0;  // The offset in the stream of the text that the run has.
  bool is_over_limit_ = false;
  std::size_t probe_at_ = first_probe;
  std::vector<Match> matches_;
  std::vector<StreamMatch> found_;
};

}  // namespace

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

std::size_t decided_before(const Engine& engine, std::string_view text, std::size_t floor) {
  const plan::Extent& ahead = engine.analysis().facts().ahead;
  const std::size_t by_length = text.size() - std::min(text.size(), ahead.most + stream_context);
  floor = std::max(floor, by_length);
  std::size_t place = text.size();
  while (place > floor && !ahead.is_barrier(text[place - 1])) --place;
  return place > floor ? place : by_length;
}

std::unique_ptr<Stream> make_stream(const Engine& engine, std::size_t max_pending_bytes,
                                    bool for_groups) {
  return std::make_unique<ChunkStream>(engine, max_pending_bytes, for_groups);
}

}  // namespace brzo::search
