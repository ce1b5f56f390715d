// The engines that take part.
#pragma once

#include <string>
#include <vector>

#include "race/engine.hpp"

namespace brzo::bench {

struct Field {
  bool brzo = true;
  std::vector<Peer> peers;
};

// The engines with these keys, or all if there are none. Says which of them this build lacks.
Field choose_field(const std::vector<std::string>& wanted);

}  // namespace brzo::bench
