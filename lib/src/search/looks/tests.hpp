// The tests of lookarounds that tables cannot decide by themselves, for one text.
//
// In `\d(?=px)`, the cell after a digit cannot know whether there is a match. It names the
// lookaround, and a state for each result. To test it at `2|px`, the table of the body `px` is
// walked from that place: forward for a lookahead, and backward for a lookbehind.
//
// Such walks may overlap, as in `A(?=.*z)`. So each lookaround has a ledger. Once that is
// overdrawn, one pass gives the results for a whole stretch: see passes.hpp. In a stream, a pass
// cannot say no where more text might say yes. There a walk ends once it comes to a place in the
// same state as an earlier walk did, so no place is read in one state twice.
#pragma once

#include <memory>

#include "plan/analysis.hpp"
#include "scan/masks/machine.hpp"
#include "search/search.hpp"

namespace brzo::search {

// The kind of table that is walked to test a lookaround.
inline table::Kind kind_for_testing(bool behind) {
  return behind ? table::Kind::reverse : table::Kind::anchored;
}

// Builds the tables that tests walk.
void prepare_tests(const plan::Analysis& analysis);

class LookTests final : public scan::masks::Tester {
 public:
  // Only a text of which more may come leaves any undecided.
  enum class Result : std::uint8_t { no, yes, undecided };

  LookTests(const plan::Analysis& analysis, std::string_view text)
      : analysis_(analysis), text_(text) {}

  const plan::Analysis& analysis() const { return analysis_; }
  std::string_view text() const { return text_; }
  bool is_open() const { return open_; }
  // As Driver has it.
  void set_text(std::string_view text, std::size_t dropped, bool open);

  // Whether the body of a lookaround matches, from or up to a boundary between characters.
  Result test(derive::LookId look, std::size_t at);
  bool holds(derive::LookId look, std::size_t at) override { return test(look, at) == Result::yes; }
  // How many there have been.
  std::size_t count() const { return count_; }

  // Moves from the test that a cell has to the state for its result; false if it is undecided.
  bool follow(const table::Table& table, table::Cell cell, std::size_t at, table::StateId& state);
  // The cell that a state takes at a place, filled in and with its tests made; or the test that is
  // undecided. The state becomes the one whose cell that is.
  table::Cell step(const table::Lease& lease, table::StateId& state, table::ClassId symbol,
                   std::size_t at);
  // The same for a thread of an NFA.
  table::Cell step(table::Nfa& nfa, const table::Table& table, table::StateId& state,
                   table::ClassId symbol, std::size_t at) {
    table::Cell cell = nfa.cell(state, symbol);
    while (table::is_test(cell) && follow(table, cell, at, state)) cell = nfa.cell(state, symbol);
    return cell;
  }

  // The tests for the same text, if it ended where it does now.
  LookTests& as_if_closed();
  // Those for one of the rules that the patterns are divided into.
  LookTests& of_part(std::size_t number, const plan::Analysis& part);

 private:
  struct Record;
  struct Memory;
  struct Forget {
    void operator()(Memory* memory) const;
  };
  // Where the walk of a body stands, and its cost in steps.
  struct Walk {
    std::size_t at;
    table::StateId state;
    std::size_t cost = 0;
    bool has_joined = false;  // It ended on the track of an earlier one.
  };

  Memory& memory();
  Walk start(const table::Lease& lease, bool behind, std::size_t at) const;
  template <bool Behind>
  Result read(const table::Lease& lease, Walk& walk, std::size_t limit);
  Result read_by_milestones(const table::Lease& lease, Record& record, Walk& walk);
  Result test_by_record(derive::LookId look, std::size_t at);

  const plan::Analysis& analysis_;
  std::string_view text_;
  bool open_ = false;
  std::size_t count_ = 0;
  std::size_t cost_ = 0;  // Of the first walks, for which nothing is remembered.
  std::unique_ptr<Memory, Forget> memory_;
};

}  // namespace brzo::search
