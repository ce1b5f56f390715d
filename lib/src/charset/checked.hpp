#pragma once
// The checked build, which the tests under sanitizers use: it asserts invariants, and counts reads.

#include <cassert>

namespace brzo {

#ifdef NDEBUG
inline constexpr bool checked_build = false;
#else
inline constexpr bool checked_build = true;
#endif

}  // namespace brzo
