// Counts a pattern's derivatives at three stages. The dead state is not counted.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace brzo::bench {

struct StateCounts {
  std::optional<std::size_t> unsimplified;  // Nothing if there are more than the limit.
  std::size_t simplified, minimal;
};

// The pattern has no assertion.
StateCounts count_states(std::string_view pattern, std::size_t limit);

}  // namespace brzo::bench
