// Gives a program its rows, the masks that it works on: one for each class, assertion and item.
#pragma once

#include <boost/container/flat_map.hpp>
#include <optional>
#include <vector>

#include "scan/masks/program.hpp"

namespace brzo::scan::masks {

class Rows {
 public:
  // A lookaround of one character: its set, and the bits of its node.
  struct Neighbour {
    charset::SetId set;
    std::uint32_t bits;
    bool operator==(const Neighbour&) const = default;
  };

  Rows(const derive::Symbols& symbols, Program& out) : symbols_(symbols), out_(out) {}

  // Comes first. False if the classes need more codes than a byte has.
  bool number_codes();
  // The row of the characters of a set, or of no character.
  std::uint32_t of_set(std::optional<charset::SetId> set);
  // The assertion that stands for it, numbered on from the named ones.
  std::uint32_t assertion_for(Neighbour neighbour);
  // Comes last, once all the items are written.
  void number_all();

 private:
  using Sides = boost::container::flat_map<derive::Side, std::uint32_t>;

  bool is_forward() const { return out_.direction == Direction::forward; }
  template <class Holds>
  std::uint32_t add_class(Holds holds);
  void add_conditions(std::uint32_t assertion, std::uint32_t row, const Sides& sides);
  void add_conditions(std::uint32_t bits, std::uint32_t row, std::uint32_t members,
                      std::uint32_t any);
  void number_assertions();

  const derive::Symbols& symbols_;
  Program& out_;
  std::vector<charset::ClassId> class_of_code_;
  std::vector<Neighbour> neighbours_;
  boost::container::flat_map<std::optional<charset::SetId>, std::uint32_t> set_rows_;
};

}  // namespace brzo::scan::masks
