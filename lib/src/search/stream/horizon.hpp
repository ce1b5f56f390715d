// How much of a stream's input so far is decided, whatever follows.
//
// After `x = 1; y = 23`, a thread of `\w+ = \d+;` can be alive only if it began in the last word
// and the few bytes and the word before that: from `y` on. So a match that starts before `y` is the
// same as if the input ended here, and any engine can find it.
//
// A pattern is read as *stages*, here `\w+`, a few bytes, `\d+` and a byte, and the text is passed
// back over each in turn. Where that reaches far, as it does for `<a [^>]*>` in a text with no `>`,
// the pattern's own table is walked from each `<a `.
#pragma once

#include <vector>

#include "search/compiled.hpp"
#include "search/rules/trigger_index.hpp"
#include "table/exits.hpp"

namespace brzo::search {

class Horizon {
 public:
  explicit Horizon(const Compiled& regex);

  // A boundary, not before `from`. No thread that starts between the two comes to the end of the
  // text, nor does a lookahead of one.
  struct Place {
    std::size_t offset;
    bool is_alive = false;  // One that starts here does.
  };
  // If `exact`, it walks tables to come as near to the end as it can.
  Place find(std::string_view text, std::size_t from, bool exact) const;
  // True only if the pattern of the match, or an earlier one, has a live thread from its start.
  bool has_rival(std::string_view text, const Match& match) const;
  // A horizon this far from the end, or farther, is that of a long thread.
  std::size_t far() const { return far_; }

 private:
  struct Stage {
    plan::Extent extent;
    table::Exits barriers{};
  };
  // The patterns, or rules, that have the same stages.
  struct Shape {
    std::vector<Stage> stages;
    std::vector<std::uint32_t> members;
    std::size_t most = 0;  // Of all the stages.
    bool within_line = true;
  };
  // The members of shapes, by how their matches begin.
  struct Openings {
    rules::TriggerIndex index;
    std::vector<std::pair<std::uint32_t, const Shape*>> others;  // They begin with no literal.
  };

  // The start of the character that holds `at`, which is not before the boundary `floor`.
  std::size_t boundary(std::string_view text, std::size_t floor, std::size_t at) const {
    return regex_.options().unicode && at < text.size() ? charset::unit_start(text, floor, at) : at;
  }
  std::size_t pass_back(const Shape& shape, std::string_view text, std::size_t floor) const;
  const Openings& openings() const;
  Place find_roughly(std::string_view text, std::size_t from) const;
  // As `first_alive`, of the members up to `last`.
  Place first_alive_of_all(std::uint32_t last, std::string_view text, std::size_t from,
                           Place limit) const;

  std::size_t pass_back(const Stage& stage, std::string_view text, std::size_t floor,
                        std::size_t place) const;
  Place first_alive(std::uint32_t member, std::string_view text, std::size_t from,
                    Place limit) const;

  const Compiled& regex_;
  std::span<const syntax::Tree> trees_;
  std::size_t near_ = 0;  // The longest match of the patterns that have only short ones.
  std::size_t far_;
  std::vector<Shape> shapes_;            // The longest first.
  std::vector<std::uint32_t> anchored_;  // The others, if they match only at the start of the text.
  plan::Lazy<Openings> openings_;
  std::vector<plan::Lazy<plan::Prefilter>> own_openings_;  // By member.
};

}  // namespace brzo::search
