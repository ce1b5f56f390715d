// StreamSearch: one search that is kept going, over each chunk where it lies. Only the text from
// the search's frontier on is copied, and joined to as much of the next chunk as it takes to pass
// it.
#include <algorithm>
#include <brzo/stream.hpp>
#include <utility>

#include "api/engine.hpp"

namespace brzo {
namespace {

// Assertions at the frontier see the character before it.
constexpr std::size_t context = 4;
// Pending text is first looked into, to see if less would do, at this size.
constexpr std::size_t first_probe = 64 << 10;

}  // namespace

class StreamSearch::Run {
 public:
  Run(std::shared_ptr<const detail::Engine> engine, std::size_t limit)
      : engine_(std::move(engine)), limit_(limit) {}

  std::span<const StreamMatch> feed(std::string_view chunk, bool is_last) {
    found_.clear();
    try {
      if (!is_over_limit_) take(chunk, is_last);
    } catch (...) {
      reset();
      throw;
    }
    // Matches that were found before the limit was passed are handed over first.
    if (is_over_limit_ && found_.empty()) {
      reset();
      throw Error(Error::Kind::too_large, "an undecided match is past the limit of " +
                                              std::to_string(limit_) +
                                              " bytes; raise max_pending_bytes");
    }
    if (is_last) reset();
    return found_;
  }

 private:
  void reset() {
    run_.reset();
    kept_.clear();
    base_ = 0;
    is_over_limit_ = false;
    probe_at_ = first_probe;
  }

  void take(std::string_view chunk, bool is_last) {
    if (!run_) run_ = engine_->strategy().start_stream();
    if (is_last) return search(kept_, 0, false);
    const std::size_t old = kept_.size();
    for (std::size_t joined = 0; old > 0 && needed_from() < old && !run_->progress().finished();) {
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

  std::size_t needed_from() const {
    return run_->progress().frontier - std::min(run_->progress().frontier, context);
  }

  void aim(std::string_view text, std::size_t dropped, bool open) {
    if (open && engine_->options().unicode) text.remove_suffix(charset::unfinished_bytes(text));
    run_->set_text(text, dropped, open);
    base_ += dropped;
  }

  void search(std::string_view text, std::size_t dropped, bool open) {
    aim(text, dropped, open);
    search::Sink sink{.room = {}, .store = &matches_};
    run_->next(sink);
    if (!run_->progress().finished()) run_->narrow(false);
    const std::size_t first = found_.size();
    found_.resize(first + sink.count);
    std::ranges::transform(
        std::span(matches_).first(sink.count), found_.data() + first,
        [base = base_](const Match& match) {
          return StreamMatch{base + match.start, base + match.end, match.pattern};
        });
  }

  // Keeps what is still needed of the text that was just searched.
  void keep(std::string_view text, bool is_kept) {
    if (run_->progress().finished()) return kept_.clear();
    const auto pending = [&] { return text.size() - run_->progress().frontier; };
    if (pending() > std::min(limit_, probe_at_)) run_->narrow(true);
    probe_at_ =
        std::max(first_probe,
                 pending() > probe_at_ || 4 * pending() < probe_at_ ? 2 * pending() : probe_at_);
    is_over_limit_ = pending() > std::max(limit_, context);
    const std::size_t dropped = needed_from();
    // The buffer is closed up only when half of it is spent, so that each byte moves but once or
    // so.
    if (is_over_limit_ || (is_kept && 2 * dropped < text.size())) return;
    if (is_kept) kept_.erase(0, dropped);
    if (!is_kept) kept_.assign(text.substr(dropped));
    aim(kept_, dropped, true);
  }

  std::shared_ptr<const detail::Engine> engine_;
  std::size_t limit_;
  std::unique_ptr<search::OpenRun> run_;
  std::string kept_;
  std::uint64_t base_ = 0;  // The offset in the stream of the text that the run has.
  bool is_over_limit_ = false;
  std::size_t probe_at_ = first_probe;
  std::vector<Match> matches_;
  std::vector<StreamMatch> found_;
};

StreamSearch::StreamSearch(const Regex& regex, std::size_t max_pending_bytes)
    : engine_(detail::Access::engine(regex)), max_pending_bytes_(max_pending_bytes) {}

StreamSearch::StreamSearch(StreamSearch&& other) noexcept
    : max_pending_bytes_(other.max_pending_bytes_) {
  *this = std::move(other);
}

StreamSearch& StreamSearch::operator=(StreamSearch&& other) noexcept {
  engine_ = other.engine_;
  max_pending_bytes_ = other.max_pending_bytes_;
  run_ = std::move(other.run_);
  return *this;
}

StreamSearch::~StreamSearch() = default;

StreamSearch::Run& StreamSearch::run() {
  if (!run_) run_ = std::make_unique<Run>(engine_, max_pending_bytes_);
  return *run_;
}

std::span<const StreamMatch> StreamSearch::feed(std::string_view chunk) {
  return run().feed(chunk, false);
}

std::span<const StreamMatch> StreamSearch::finish() { return run().feed({}, true); }

}  // namespace brzo
