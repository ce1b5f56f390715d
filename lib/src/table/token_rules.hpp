// Which rules of a tokenizer can make a token.
#pragma once

#include <brzo/options.hpp>
#include <span>
#include <vector>

#include "syntax/tree.hpp"

namespace brzo::table {

// For each rule, whether it is the longest and earliest match of some text. Throws `too_large`.
std::vector<bool> winning_rules(std::span<const syntax::Tree> trees, const Options& options);

}  // namespace brzo::table
