// How tests and benchmarks compile with fast paths turned off.
#pragma once

#include <brzo/regex.hpp>
#include <span>
#include <string>

#include "plan/tuning.hpp"

namespace brzo::detail {

Regex compile_tuned(std::span<const std::string> patterns, const Options& options,
                    const plan::Tuning& tuning);

}  // namespace brzo::detail
