// The engines that take part.
#pragma once

#include <string>
#include <vector>

#include "race/engine.hpp"

namespace brzo::bench {

struct Engines {
  bool brzo = true;
  std::vector<Peer> peers;
};

// The engines with these keys, or all if there are none. Says which of them this build lacks.
Engines choose_engines(const std::vector<std::string>& wanted);

}  // namespace brzo::bench
