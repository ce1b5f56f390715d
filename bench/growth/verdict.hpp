// Whether a row of the `linear` benchmark passes.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>

namespace brzo::bench {

// The seconds that one call takes on a tenth of a text, and on all of it.
struct Growth {
  double tenth, whole;

  double factor() const { return whole / tenth; }
};

// Linear growth is 10, and quadratic 100. Caches and a stream's buffers have brought linear rows
// as far as 22, so this leaves them room for noise.
inline constexpr double steepest_growth = 40;

// Why a row fails; empty if it does not. A factor that is no number is not taken for a gentle one.
inline std::string_view fault_of_row(bool right, std::span<const Growth> calls) {
  if (!right) return "wrong count";
  const auto is_gentle = [](const Growth& call) { return call.factor() <= steepest_growth; };
  return std::ranges::all_of(calls, is_gentle) ? "" : "too steep";
}

}  // namespace brzo::bench
