// StreamSearch and StreamPatterns, over the streams of `search`.
#include "search/stream/stream.hpp"

#include <brzo/stream.hpp>
#include <utility>

#include "api/shared_regex.hpp"
#include "search/stream/held_text.hpp"
#include "search/stream/pattern_stream.hpp"

namespace brzo {

// The stream of an indirect regex. It holds the text of each path until its match is known.
class detail::IndirectStream {
 public:
  IndirectStream(const SharedRegex& shared, std::size_t max_pending_bytes)
      : shared_(shared), limit_(max_pending_bytes) {}

  std::span<const StreamMatch> give(std::string_view chunk, bool is_last) try {
    if (!input_) input_.emplace(shared_.iterated(), limit_, shared_.plan().keeps);
    is_last ? input_->finish() : input_->feed(chunk, false);
    found_.clear();
    input_->pass_on([](std::string_view) {},
                    [&](const Match& path, search::LookTests& tests) {
                      const Match match =
                          shared_.match_of(shared_.iterated(), tests, path, nullptr);
                      found_.push_back({input_->base() + match.start, input_->base() + match.end,
                                        match.pattern});
                    });
    settled_ = input_->settled();
    return found_;
  } catch (...) {
    input_.reset();
    throw;
  }

  std::uint64_t settled() const { return settled_; }

 private:
  const SharedRegex& shared_;
  std::size_t limit_;
  std::optional<search::HeldText> input_;
  std::vector<StreamMatch> found_;
  std::uint64_t settled_ = 0;
};

StreamSearch::StreamSearch(const Regex& regex, std::size_t max_pending_bytes)
    : shared_(detail::Access::shared(regex)), max_pending_bytes_(max_pending_bytes) {}

StreamSearch::StreamSearch(StreamSearch&& other) noexcept
    : max_pending_bytes_(other.max_pending_bytes_) {
  *this = std::move(other);
}

StreamSearch& StreamSearch::operator=(StreamSearch&& other) noexcept {
  // The old stream goes before its regex does.
  stream_ = std::move(other.stream_);
  indirect_ = std::move(other.indirect_);
  shared_ = other.shared_;
  max_pending_bytes_ = other.max_pending_bytes_;
  return *this;
}

StreamSearch::~StreamSearch() = default;

std::span<const StreamMatch> StreamSearch::give(std::string_view chunk, bool is_last) {
  if (shared_->is_indirect()) {
    if (!indirect_)
      indirect_ = std::make_unique<detail::IndirectStream>(*shared_, max_pending_bytes_);
    return indirect_->give(chunk, is_last);
  }
  if (!stream_) stream_ = std::make_unique<search::Stream>(*shared_, max_pending_bytes_, false);
  return is_last ? stream_->finish() : stream_->feed(chunk);
}

std::span<const StreamMatch> StreamSearch::feed(std::string_view chunk) {
  return give(chunk, false);
}

std::span<const StreamMatch> StreamSearch::finish() { return give({}, true); }

std::uint64_t StreamSearch::settled() const {
  return stream_ ? stream_->settled() : indirect_ ? indirect_->settled() : 0;
}

StreamPatterns::StreamPatterns(const Regex& regex, std::size_t max_pending_bytes)
    : shared_(detail::Access::shared(regex)), max_pending_bytes_(max_pending_bytes) {}

StreamPatterns::StreamPatterns(StreamPatterns&& other) noexcept
    : max_pending_bytes_(other.max_pending_bytes_) {
  *this = std::move(other);
}

StreamPatterns& StreamPatterns::operator=(StreamPatterns&& other) noexcept {
  stream_ = std::move(other.stream_);
  shared_ = other.shared_;
  max_pending_bytes_ = other.max_pending_bytes_;
  return *this;
}

StreamPatterns::~StreamPatterns() = default;

search::PatternStream& StreamPatterns::stream() {
  if (!stream_) stream_ = std::make_unique<search::PatternStream>(*shared_, max_pending_bytes_);
  return *stream_;
}

std::span<const std::size_t> StreamPatterns::feed(std::string_view chunk) {
  return stream().feed(chunk);
}

std::span<const std::size_t> StreamPatterns::finish() { return stream().finish(); }

}  // namespace brzo
