// The groups of a match, by a walk over the match alone.
#pragma once

#include <string_view>

#include "search/engine.hpp"

namespace brzo::search {

// Fills in the groups of a match that a search has found.
void capture(const Engine& engine, std::string_view text, const Match& match, Captures& out);

// Finds the match that starts at the start of the text, with its groups, in the one walk.
bool capture_at_start(const Engine& engine, std::string_view text, Captures& out);

}  // namespace brzo::search
