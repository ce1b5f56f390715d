// StreamSearch and StreamReplace, over the engine's search of a stream.
#include "search/stream.hpp"

#include <brzo/stream.hpp>
#include <utility>

#include "api/engine.hpp"
#include "api/format.hpp"

namespace brzo {

StreamSearch::StreamSearch(const Regex& regex, std::size_t max_pending_bytes)
    : engine_(detail::Access::engine(regex)), max_pending_bytes_(max_pending_bytes) {}

StreamSearch::StreamSearch(StreamSearch&& other) noexcept
    : max_pending_bytes_(other.max_pending_bytes_) {
  *this = std::move(other);
}

StreamSearch& StreamSearch::operator=(StreamSearch&& other) noexcept {
  // The old stream goes before its engine does.
  stream_ = std::move(other.stream_);
  engine_ = other.engine_;
  max_pending_bytes_ = other.max_pending_bytes_;
  return *this;
}

StreamSearch::~StreamSearch() = default;

search::Stream& StreamSearch::stream() {
  if (!stream_) stream_ = search::make_stream(*engine_, max_pending_bytes_, false);
  return *stream_;
}

std::span<const StreamMatch> StreamSearch::feed(std::string_view chunk) {
  return stream().feed(chunk);
}

std::span<const StreamMatch> StreamSearch::finish() { return stream().finish(); }

std::uint64_t StreamSearch::settled() const { return stream_ ? stream_->settled() : 0; }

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
        stream_(search::make_stream(*job.engine, job.max_pending_bytes, needs_groups_)) {}

  std::string_view feed(std::string_view chunk) {
    // The chunk may be the last output, which `write` overwrites, so it is read first.
    held_.append(chunk);
    write(stream_->feed(chunk));
    const std::size_t spent = written_ - std::min(written_, search::context_bytes(*job_.engine));
    // The buffer is closed up only when half of it is spent, so that each byte moves about once.
    if (2 * spent >= held_.size()) {
      held_.erase(0, spent);
      base_ += spent;
      written_ -= spent;
    }
    return out_;
  }

  std::string_view finish() {
    write(stream_->finish());
    held_.clear();
    base_ = written_ = 0;
    return out_;
  }

 private:
  void write(std::span<const StreamMatch> matches) {
    out_.clear();
    for (const StreamMatch& found : matches) {
      const Match match{place_of(found.start), place_of(found.end), found.pattern};
      copy_to(match.start);
      replace(match);
      written_ = match.end;
    }
    copy_to(place_of(stream_->settled()));
  }

  void replace(const Match& match) {
    if (!needs_groups_) return job_.format->append(out_, match, held_);
    job_.engine->capture(*job_.engine, held_, match, captures_);
    if (job_.format) return job_.format->append(out_, captures_, held_);
    job_.call(job_.replacer.get(), captures_, held_, out_);
  }

  std::size_t place_of(std::uint64_t offset) const {
    return static_cast<std::size_t>(offset - base_);
  }
  void copy_to(std::size_t place) {
    if (place <= written_) return;
    out_.append(held_.data() + written_, place - written_);
    written_ = place;
  }

  const StreamReplace::Job& job_;
  bool needs_groups_;
  std::unique_ptr<search::Stream> stream_;
  std::string held_;  // The input from `base_` on.
  std::uint64_t base_ = 0;
  std::size_t written_ = 0;  // How much of `held_` the output has covered.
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
