// Answers the questions that tables have about lookarounds, for one text.
//
// To answer, the table of the lookaround's body is walked from the place: forward for a lookahead,
// and backward for a lookbehind. If such walks cost too much, `Passes` answers for whole stretches.
#pragma once

#include <memory>
#include <string_view>

#include "plan/analysis.hpp"
#include "scan/masks/machine.hpp"

namespace brzo::search {

// The kind of table that is walked to answer a question.
inline table::Kind kind_for_asking(bool behind) {
  return behind ? table::Kind::reverse : table::Kind::anchored;
}

class Answers final : public scan::masks::Asker {
 public:
  // Only a text of which more may come leaves any undecided.
  enum class Answer : std::uint8_t { no, yes, undecided };
  // Where a walk stands.
  struct Place {
    std::size_t at;
    table::StateId state;
  };

  // So many steps of a table are taken before anything is remembered.
  static constexpr std::size_t free_steps = 1024;

  Answers(const plan::Analysis& analysis, std::string_view text)
      : analysis_(analysis), text_(text) {}

  // Whether the body of a lookaround matches, from or up to a boundary between characters.
  Answer ask(derive::LookId look, std::size_t at);
  bool holds(derive::LookId look, std::size_t at) override { return ask(look, at) == Answer::yes; }
  // Moves from the question that a cell has to the state for its answer; false if it is undecided.
  bool answer(const table::Table& table, table::Cell cell, std::size_t at, table::StateId& state);
  // The cell that a state takes at a place, filled in and with its questions answered; or the
  // question that is undecided. The state becomes the one whose cell that is.
  table::Cell step(table::Lease& lease, table::StateId& state, table::ClassId symbol,
                   std::size_t at);

  // The same, but what is undecided is answered as if the text ended.
  table::Cell step_as_if_closed(table::Lease& lease, table::StateId& state, table::ClassId symbol,
                                std::size_t at) {
    const table::Cell cell = step(lease, state, symbol, at);
    return table::is_question(cell) ? Answers(analysis_, text_).step(lease, state, symbol, at)
                                    : cell;
  }

  const plan::Analysis& analysis() const { return analysis_; }
  std::string_view text() const { return text_; }
  // Whether more text may come.
  bool is_open() const { return open_; }
  // How many it has been asked so far.
  std::size_t questions() const { return questions_; }

  // The answers for one of the engines that the patterns are divided among.
  Answers& of_part(std::size_t number, const plan::Analysis& part);
  // As OpenRun has it.
  void set_text(std::string_view text, std::size_t dropped, bool open);

 private:
  struct Record;
  struct Memory;
  struct Forget {
    void operator()(Memory* memory) const;
  };

  Memory& memory();
  Place start(const table::Table& table, bool behind, std::size_t at) const;
  // A walk forward is left undecided at the boundary `pause`.
  template <bool Behind>
  Answer read(table::Lease& lease, Place& place, std::size_t& cost,
              std::size_t pause = ~std::size_t{0});
  Answer read_by_milestones(Record& record, Place& place, std::size_t& cost);
  Answer ask_by_record(derive::LookId look, std::size_t at);

  const plan::Analysis& analysis_;
  std::string_view text_;
  bool open_ = false;
  std::size_t questions_ = 0;
  std::size_t spent_ = 0;  // Until there is a memory.
  std::unique_ptr<Memory, Forget> memory_;
};

}  // namespace brzo::search
