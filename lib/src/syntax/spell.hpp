// How characters and sets of them are written in each syntax.
#pragma once

#include <brzo/options.hpp>
#include <string>

#include "charset/char_set.hpp"

namespace brzo::syntax {

// One atom that matches a character of the set. Throws `unsupported` if a textbook syntax, which
// has no classes, would need a long list.
std::string spell(const charset::CharSet& set, Syntax syntax, bool unicode);

}  // namespace brzo::syntax
