// The benchmarks. Each prints Markdown, and returns whether all of brzo's answers were right.
// One that lacks a text or a program throws Unavailable.
#pragma once

#include "settings.hpp"

namespace brzo::bench {

bool race(const Settings& settings);
bool collections(const Settings& settings);
bool census(const Settings& settings);
bool backtracking(const Settings& settings);
bool states(const Settings& settings);
bool linear(const Settings& settings);
bool memory(const Settings& settings);
bool threads(const Settings& settings);
bool load(const Settings& settings);
bool stream(const Settings& settings);
bool lex(const Settings& settings);
bool highlight(const Settings& settings);
bool calls(const Settings& settings);
bool fields(const Settings& settings);
bool grep(const Settings& settings);
bool lists(const Settings& settings);
bool limits(const Settings& settings);
bool include(const Settings& settings);

}  // namespace brzo::bench
