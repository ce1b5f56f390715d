// StreamSearch, over the engine's search of a stream.
#include "search/stream/stream.hpp"

#include <brzo/stream.hpp>
#include <utility>

#include "api/engine.hpp"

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
  if (!stream_) stream_ = std::make_unique<search::Stream>(*engine_, max_pending_bytes_, false);
  return *stream_;
}

std::span<const StreamMatch> StreamSearch::feed(std::string_view chunk) {
  return stream().feed(chunk);
}

std::span<const StreamMatch> StreamSearch::finish() { return stream().finish(); }

std::uint64_t StreamSearch::settled() const { return stream_ ? stream_->settled() : 0; }

}  // namespace brzo
