// StreamReplace, over the engine's search of a stream.
#include <brzo/stream.hpp>
#include <deque>
#include <functional>
#include <utility>

#include "api/engine.hpp"
#include "api/format.hpp"
#include "search/looks/answers.hpp"
#include "search/stream.hpp"

namespace brzo {

// What a StreamReplace was asked to do: fill in a format, or else call a replacer.
struct StreamReplace::Job {
  std::shared_ptr<const detail::Engine> engine;
  std::size_t max_pending_bytes;
  std::optional<detail::Format> format{};
  std::shared_ptr<void> replacer{};
  Append call = nullptr;
};

// One input on its way through a StreamReplace.
class detail::Rewriter {
 public:
  explicit Rewriter(const StreamReplace::Job& job)
      : job_(job),
        needs_groups_(!job.format || job.format->needs_groups()),
        holds_back_(needs_groups_ && job.engine->looks() && job.engine->most_groups() > 1),
        stream_(
            search::make_stream(*job.engine, job.max_pending_bytes, needs_groups_ && !holds_back_)),
        retention_(*job.engine),
        answers_(job.engine->analysis(), "") {}

  std::string_view feed(std::string_view chunk) {
    std::span<const StreamMatch> matches = stream_->feed(chunk);
    const bool joins = must_join(chunk, matches);
    if (joins) held_.append(chunk);
    out_.clear();
    if (!joins) {
      copy_to(held_.size(), held_);
      drop(held_.size());
    }
    const std::string_view text = joins ? held_ : chunk;
    if (holds_back_) matches = decided(matches, chunk.size());
    write(matches, text);

    const std::size_t spent = retention_.needed_from(text, base_, written_);
    // The buffer is closed up only when half of it is spent, so that each byte moves about once.
    if (joins && 2 * spent < held_.size()) return out_;
    drop(spent);
    if (!joins) held_ = chunk.substr(spent);
    return out_;
  }

  std::string_view finish() {
    const std::span<const StreamMatch> matches = stream_->finish();
    ready_.assign(waiting_.begin(), waiting_.end());
    ready_.insert(ready_.end(), matches.begin(), matches.end());
    waiting_.clear();
    answers_.set_text(held_, 0, false);
    out_.clear();
    write(ready_, held_);
    answers_.set_text({}, held_.size() + 1, true);
    retention_ = search::Retention(*job_.engine);
    held_.clear();
    base_ = written_ = 0;
    return out_;
  }

 private:
  // Mostly no match needs what is held, and then the chunk is read where it lies. It cannot be if
  // it is the last output.
  bool must_join(std::string_view chunk, std::span<const StreamMatch> matches) const {
    const std::uint64_t first_start = matches.empty() ? stream_->settled() : matches[0].start;
    const std::less<> is_before;
    return job_.engine->looks() || first_start < base_ + held_.size() + search::stream_context ||
           (!is_before(chunk.data(), out_.data()) &&
            is_before(chunk.data(), out_.data() + out_.size()));
  }

  // The groups of a match may depend on more than the match does, as in `(?=(\w+))a`. So it waits
  // until every lookahead in it has come to its end.
  std::span<const StreamMatch> decided(std::span<const StreamMatch> matches, std::size_t fresh) {
    std::string_view text = held_;
    if (job_.engine->options().unicode) text.remove_suffix(charset::unfinished_bytes(text));
    answers_.set_text(text, 0, true);
    const std::size_t floor = matches.empty() ? held_.size() - fresh : place_of(matches[0].end);
    const std::size_t found =
        search::decided_before(*job_.engine, text, std::min(floor, text.size()));
    waiting_.insert(waiting_.end(), matches.begin(), matches.end());
    for (ready_.clear(); !waiting_.empty() && place_of(waiting_[0].end) < found;
         waiting_.pop_front())
      ready_.push_back(waiting_[0]);
    if (!waiting_.empty() && held_.size() - place_of(waiting_[0].start) > job_.max_pending_bytes) {
      throw Error(Error::Kind::too_large,
                  "a match whose groups are undecided is past the limit of " +
                      std::to_string(job_.max_pending_bytes) + " bytes; raise max_pending_bytes");
    }
    return ready_;
  }

  // Writes all that is settled of `text`, which is the input from `base_` on.
  void write(std::span<const StreamMatch> matches, std::string_view text) {
    for (const StreamMatch& found : matches) {
      const Match match{place_of(found.start), place_of(found.end), found.pattern};
      copy_to(match.start, text);
      replace(match, text);
      written_ = match.end;
    }
    copy_to(place_of(waiting_.empty() ? stream_->settled() : waiting_[0].start), text);
  }

  void replace(const Match& match, std::string_view text) {
    if (!needs_groups_) return job_.format->append(out_, match, text);
    job_.engine->capture(*job_.engine, text, match, captures_, holds_back_ ? &answers_ : nullptr);
    if (job_.format) return job_.format->append(out_, captures_, text);
    job_.call(job_.replacer.get(), captures_, text, out_);
  }

  std::size_t place_of(std::uint64_t offset) const {
    return static_cast<std::size_t>(offset - base_);
  }
  void copy_to(std::size_t place, std::string_view text) {
    if (place <= written_) return;
    out_.append(text.data() + written_, place - written_);
    written_ = place;
  }

  void drop(std::size_t bytes) {
    held_.erase(0, bytes);
    base_ += bytes;
    written_ -= bytes;
    answers_.set_text({}, bytes, true);
  }

  const StreamReplace::Job& job_;
  bool needs_groups_, holds_back_;
  std::unique_ptr<search::Stream> stream_;
  search::Retention retention_;
  search::Answers answers_;
  std::deque<StreamMatch> waiting_;
  std::vector<StreamMatch> ready_;
  std::string held_;  // The input from `base_` on.
  std::uint64_t base_ = 0;
  std::size_t written_ = 0;  // How much of that the output has covered.
  std::string out_;
  Captures captures_{};
};

StreamReplace::StreamReplace(const Regex& regex, std::string_view format,
                             std::size_t max_pending_bytes) {
  const auto& engine = detail::Access::engine(regex);
  job_ = std::make_shared<Job>(Job{engine, max_pending_bytes, detail::Format(format, *engine)});
}

StreamReplace::StreamReplace(const Regex& regex, std::shared_ptr<void> replacer, Append call,
                             std::size_t max_pending_bytes)
    : job_(std::make_shared<Job>(
          Job{detail::Access::engine(regex), max_pending_bytes, {}, std::move(replacer), call})) {}

StreamReplace::StreamReplace(StreamReplace&& other) noexcept { *this = std::move(other); }

StreamReplace& StreamReplace::operator=(StreamReplace&& other) noexcept {
  rewriter_ = std::move(other.rewriter_);
  job_ = other.job_;
  return *this;
}

StreamReplace::~StreamReplace() = default;

detail::Rewriter& StreamReplace::rewriter() {
  if (!rewriter_) rewriter_ = std::make_unique<detail::Rewriter>(*job_);
  return *rewriter_;
}

std::string_view StreamReplace::feed(std::string_view chunk) try {
  return rewriter().feed(chunk);
} catch (...) {
  rewriter_.reset();
  throw;
}

std::string_view StreamReplace::finish() try { return rewriter().finish(); } catch (...) {
  rewriter_.reset();
  throw;
}

}  // namespace brzo
