// The first path: a pattern as steps that each take a whole run of the text.
//
// A table takes a step for each byte, and each waits for the last. `(\w+)=(.*);` is two steps here.
// On `size=3;5; x` the first passes `size` by vector, notes its ends, and compares the `=`. The
// second passes all the rest. No `;` follows that, so it gives back as far as the last `;`.
//
// Paths are tried in a backtracker's order, so the first to end is the leftmost-first match. But a
// choice is noted only if the next byte lets another path live too: `\w+` shares no byte with `=`,
// and leaves none. A walk that goes back too often runs out of fuel, and gives up.
//
// It serves one pattern at a time, and not the longest match, `&` or `~`.
#pragma once

#include <deque>
#include <memory>

#include "scan/first_path/sets.hpp"
#include "syntax/tree.hpp"

namespace brzo::scan::first_path {

class Program {
 public:
  // Null if the tree is too large, or has `&`, `~`, an anchor for CRLF, a loop whose body may be
  // empty, or a lookbehind with a group or of no fixed length. The symbols are of this tree alone.
  static std::unique_ptr<Program> make(const syntax::Tree& tree, const derive::Symbols& symbols,
                                       bool with_tags);

  explicit Program(const charset::Alphabet& alphabet) : sets_(alphabet) {}

  const Steps& steps() const { return entry_; }
  // A guess at the part of all places from which it tries a path.
  double start_chance() const;
  // Its choices, and the steps that may have to be gone back to.
  std::size_t choices() const { return choices_; }
  std::size_t doubts() const { return doubts_; }
  // Whether it has a loop whose rounds are a few bytes each, which a table takes faster.
  bool crawls() const { return crawls_; }
  std::size_t size() const { return steps_.size(); }
  std::size_t bytes() const { return size() * sizeof(Step) + sets_.bytes(); }

 private:
  class Builder;

  Steps entry_{};
  bool crawls_ = false;
  std::size_t choices_ = 0, doubts_ = 0;
  std::deque<Step> steps_;
  Sets sets_;
};

}  // namespace brzo::scan::first_path
