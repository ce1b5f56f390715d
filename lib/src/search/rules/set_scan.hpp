// Finding which rules match, in a complete text or in a stream.
//
// For `id=\d+;` in `xid=7 id=8;`, the first trigger is at 1. The rule's table is walked from there
// until every thread that began by 1 has died, at 5. It then waits for the next trigger, at 6,
// whose walk has a match. After that the rule's triggers are passed over.
//
// A walk never starts before the last one of its table ended, so each table reads the text once.
#pragma once

#include <boost/container/small_vector.hpp>

#include "search/looks/tests.hpp"
#include "search/rules/bits.hpp"
#include "search/rules/rule_tables.hpp"

namespace brzo::search::rules {

class SetScan {
 public:
  // It adds the rules that match to `found`, until it has `enough`. No match starts before `from`.
  SetScan(const RuleTables& tables, bool in_stream, std::vector<std::size_t>& found,
          std::size_t enough, std::size_t from = 0);

  // Reads the text that is new: a stream's text is the last one, less what was dropped, and more.
  // If that is open, it gives only the rules that match whatever follows.
  void read(LookTests& tests);
  bool has_enough() const { return wanted_ == 0; }

  // Of a stream: the first place that a walk may yet start from or go on from. To keep that near
  // the end, it starts the walks of the rules that could reach back farther.
  std::size_t let_go(LookTests& tests);
  // The first place where a walk waits for a lookaround, or else the end.
  std::size_t first_waiting() const;
  // Not past the result of `let_go`.
  void drop(std::size_t bytes);

 private:
  static constexpr std::uint32_t no_team = ~std::uint32_t{0};

  // Where the table of one unit stands.
  struct Walk {
    enum Status : std::uint8_t { idle, running, over };

    const Unit* unit;
    std::uint32_t team;
    std::uint32_t next_alike;    // In `by_team_`.
    std::size_t at;              // If it is idle, no match that starts before this is left to find.
    std::size_t last_start = 0;  // It runs until the threads that start up to here have died.
    table::StateId state{};
    Status status = idle;
    std::unique_ptr<table::Snapshot> snapshot{};  // In place of the state, in a lazy DFA.
  };

  std::span<Walk> walks_of(std::uint32_t team);
  void link(std::size_t first);
  void link_all();
  void trigger(LookTests& tests, std::uint32_t team, std::size_t literal, std::size_t last_start);
  void read_untriggered(LookTests& tests, std::size_t from);
  void run_at_candidates(LookTests& tests, Walk& walk, const plan::Prefilter& prefilter);
  void run(LookTests& tests, Walk& walk);
  template <bool IsJoined>
  void run_table(LookTests& tests, Walk& walk);
  bool add_certain(LookTests& tests, const table::Lease& lease, const Unit& unit,
                   table::StateId state);
  bool add_matches(const Unit& unit, const table::Table& table, table::StateId state,
                   table::Column column);
  void add(std::size_t rule) {
    if (wanted_ == 0 || !closed_.add(rule)) return;
    found_.push_back(rule);
    --wanted_;
  }

  const RuleTables& tables_;
  const RuleTables::Roster& roster_;
  std::vector<std::size_t>& found_;
  std::size_t wanted_;
  std::size_t floor_;     // No walk starts before this.
  std::size_t size_ = 0;  // Of the text so far.
  bool in_stream_, has_begun_ = false;
  Bits closed_;  // The rules that have matched, or never will.
  // Those of a team stand in a row. A hash of teams leads to chains of the first ones, from 1.
  boost::container::small_vector<Walk, 6> walks_;
  boost::container::small_vector<std::uint32_t, 8> by_team_;
  // For the rules with no triggers. Only a stream keeps the walks of the first.
  std::vector<Walk> apart_;
  boost::container::small_vector<table::StateId, 16> abreast_;
};

// These are for a complete text. The rules are in order.
std::vector<std::size_t> matching_rules(const RuleTables& tables, std::string_view text);
bool any_matches(const RuleTables& tables, std::string_view text, std::size_t from);

}  // namespace brzo::search::rules
