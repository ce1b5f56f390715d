// A DFA as it is handed over: no flags, no dead state, and one order for each language.
#pragma once

#include <cstdint>
#include <vector>

#include "charset/char_set.hpp"
#include "table/table.hpp"

namespace brzo::table {

struct Plain {
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct State {
    std::uint32_t rule = none;  // The pattern that it accepts.
    std::uint32_t row = none;   // Of the Table that it came from, if it stands for one.
  };

  std::span<const std::uint32_t> targets(std::size_t state) const {
    return std::span(next).subspan(state * classes.size(), classes.size());
  }

  std::vector<charset::CharSet> classes;  // By their lowest members.
  std::vector<State> states;
  std::vector<std::uint32_t> next;  // By state and class; `none` for the dead state.
};

// State i is row i of a minimal table, in which no match depends on the next character.
Plain plain_of(const Table& table);

// For a minimal DFA: a start that acts as `start` does, but that does not accept. It may be new.
std::uint32_t add_start_without_empty(Plain& plain, std::uint32_t start);

// The states that `start` reaches, numbered breadth first. Classes with equal columns are merged,
// and one that leads only to the dead state is left out.
Plain canonical(const Plain& plain, std::uint32_t start);

// From a canonical DFA over code points, that over the bytes of their UTF-8. Throws `too_large`.
Plain over_utf8(const Plain& plain, std::size_t table_bytes);

}  // namespace brzo::table
