// How far back lookbehinds may see.
#include "search/stream/retention.hpp"

#include <algorithm>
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
  return reach - std::min(reach, context_);
}

void throw_past_limit(std::string_view what, std::size_t limit) {
  throw Error(Error::Kind::too_large, std::string(what) + " is past the limit of " +
                                          std::to_string(limit) +
                                          " bytes; raise max_pending_bytes");
}

}  // namespace brzo::search
