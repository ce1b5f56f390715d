// What replaces a match: `<\1>` is the literal `<`, group 1, and the literal `>`.
#pragma once

#include "match.hpp"

namespace brzo::python {

class Template {
 public:
  // brzo/_template.py reads one that has a backslash, and raises its errors.
  Template(nb::handle pattern, nb::handle source);

  bool has_groups() const { return has_groups_; }
  // Turns the literals into bytes, by UTF-8, each with so many more after it that may be read.
  void encode(std::size_t padding);

  // For a match of this pattern, calls `literal(units)` or `group(number)` with each piece. It
  // needs no GIL.
  template <class Literal, class Group>
  void for_each_piece(std::size_t pattern, Literal literal, Group group) const {
    for (const Piece& piece : pieces_) {
      if (piece.literal) {
        literal(piece.units);
      } else if (groups_[piece.first + pattern] != Window::unset) {
        group(groups_[piece.first + pattern]);
      }
    }
  }
  // The same for `joined`, where the spans are indexes in `text`.
  template <class Add>
  void expand(const Units& text, std::size_t pattern, const Span* spans, Add add) const {
    for_each_piece(pattern, add, [&](std::size_t group) {
      add(text.part(spans[group].start, spans[group].end));
    });
  }

 private:
  struct Piece {
    nb::object literal;
    Units units;
    std::size_t first = 0;  // If it is no literal, where its numbers start in `groups_`.
  };

  boost::container::small_vector<Piece, 8> pieces_;
  // For each piece that is a group: its number in each pattern, or `unset` in one that lacks it.
  boost::container::small_vector<std::size_t, 8> groups_;
  bool has_groups_ = false;
};

// A str as it is, or a buffer as bytes. It must be of the pattern's kind.
nb::object replacement_of(nb::handle object, bool is_bytes);

}  // namespace brzo::python
