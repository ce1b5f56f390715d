// Choosing the tests that reject a text before anything is set up.
//
// For `^GET /\w+` the text must start with `GET /`, and have six bytes.
#pragma once

#include "plan/plan.hpp"

namespace brzo::plan {

Gate gate_of(const Analysis& analysis, Engine main);

}  // namespace brzo::plan
