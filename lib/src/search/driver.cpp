// The loop over the engines.
#include "search/driver.hpp"

#include "search/engines/engines.hpp"
#include "search/first_turn.hpp"

namespace brzo::search {
namespace {

// What an engine makes of a text of which more may come.
enum class OpenText : std::uint8_t {
  waits,     // It stops at the end, and goes on from there.
  gives_up,  // It gives up at a match that the end leaves undecided.
  unaware,   // It takes every text for complete, and so is passed over.
};

struct EngineRow {
  Outcome (*run)(Search&, Sink&);
  OpenText open_text;
  const FirstTurns* first_turns = nullptr;  // If it sets nothing up.
};

// In the order of plan::Engine.
constexpr std::array<EngineRow, 15> engine_rows{{
    {run_literal, OpenText::unaware, &literal_first_turns},
    {run_long_literal, OpenText::waits},
    {run_literal_list, OpenText::unaware, &literal_list_first_turns},
    {run_counter, OpenText::unaware, &counter_first_turns},
    {run_from_start, OpenText::unaware, &from_start_first_turns},
    {run_from_end, OpenText::unaware, &from_end_first_turns},
    {run_search_table, OpenText::waits},
    {run_masks, OpenText::unaware},
    {run_rules, OpenText::unaware},
    {run_nfa, OpenText::waits},
    {run_first_path, OpenText::unaware, &first_path_first_turns},
    {run_search_at_candidates, OpenText::gives_up, &search_first_turns},
    {run_search_table_while_tests_are_few, OpenText::waits},
    {run_masks_with_lookaheads, OpenText::unaware},
    {run_variants, OpenText::unaware, &variants_first_turns},
}};

const EngineRow& row_of(plan::Engine engine) {
  return engine_rows[static_cast<std::size_t>(engine)];
}

template <Want Wanted>
std::size_t start_driver(const Compiled& regex, std::string_view text, std::size_t from,
                         Call& call) {
  return go_on_with_driver(regex, text, Wanted, call, {from});
}

}  // namespace

void Driver::run(Sink& sink) {
  const plan::Plan& plan = search_.regex.plan();
  const std::size_t last_start = sink.last_start;
  while (!search_.finished() && !sink.satisfied(search_.frontier)) {
    // The first engine that may run does so until an earlier one may again.
    std::size_t stage = 0;
    for (;; ++stage) {
      if (search_.open && !suits_open_text(stage)) continue;
      if (search_.frontier >= returns_at_[stage]) break;
      sink.last_start = std::min(sink.last_start, returns_at_[stage] - 1);
    }
    if (std::exchange(last_stage_, stage) != stage) memory_.reset();

    [[maybe_unused]] const std::size_t before = search_.frontier;
    const Outcome outcome = row_of(plan.engines[stage]).run(search_, sink);
    sink.last_start = last_start;
    assert(search_.frontier >= before);
    assert(search_.finished() || search_.frontier <= search_.text.size());

    if (outcome.status == Outcome::gave_up || search_.ledger.is_overdrawn()) {
      assert(stage + 1 < plan.engines.size());
      if (!search_.finished()) sit_out(stage, search_.return_point(outcome));
    } else if (outcome.status == Outcome::needs_text) {
      return;
    }
  }
}

void Driver::sit_out(std::size_t stage, std::size_t until) {
  const std::size_t passed = search_.return_point({});
  for (std::size_t each = 0; each < stage; ++each)
    returns_at_[each] = std::max(returns_at_[each], passed);
  returns_at_[stage] = until;
  if (search_.ledger.is_overdrawn()) search_.ledger.reopen(search_.frontier);
  memory_.reset();
}

bool Driver::suits_open_text(std::size_t stage) const {
  const OpenText how = row_of(search_.regex.plan().engines[stage]).open_text;
  const std::size_t from = std::max(search_.frontier, std::min(returns_at_[stage], nowhere / 2));
  return how == OpenText::waits ||
         (how == OpenText::gives_up &&
          search_.text.size() >=
              from + search_.regex.analysis().tuning().shrunk(tuning::worth_a_prefilter));
}

void Driver::set_text(std::string_view text, std::size_t dropped, bool open) {
  search_.text = text;
  search_.open = open;
  search_.cursor = {};
  search_.tests.set_text(text, dropped, open);
  if (dropped == 0 || search_.finished()) return;
  assert(dropped <= search_.frontier);
  search_.frontier -= dropped;
  for (std::size_t* place : {&search_.last_end, &search_.origin})
    *place = *place == nowhere || *place < dropped ? nowhere : *place - dropped;
  search_.ledger.drop(dropped);
  for (std::size_t& place : returns_at_) place -= place == nowhere ? 0 : std::min(place, dropped);
  if (memory_) memory_->drop(dropped);
}

void Driver::skip_to(std::size_t frontier, std::size_t last_end) {
  search_.frontier = frontier;
  search_.last_end = last_end;
  memory_.reset();
}

[[gnu::noinline]] std::size_t go_on_with_driver(const Compiled& regex, std::string_view text,
                                                Want want, Call& call, const TurnSoFar& so_far) {
  LookTests tests(regex.analysis(), text);
  Driver driver(regex, tests, so_far.frontier, call.last_end);
  if (so_far.returns_at > 0) driver.sit_out(0, so_far.returns_at);
  Sink sink = want == Want::any     ? sink_for<Want::any>(call.match, nullptr)
              : want == Want::count ? sink_for<Want::count>(call.match, nullptr)
                                    : sink_for<Want::match>(call.match, call.slots);
  sink.count = so_far.count;
  driver.run(sink);
  call.has_groups = sink.has_groups;
  call.was_cheap =
      sink.has_groups && driver.search().ledger.furthest() <= call.match.end + tuning::short_text;
  return sink.count;
}

FirstTurns first_turns_of(const plan::Plan& plan, bool on_lines) {
  const FirstTurns* own = row_of(plan.engines.front()).first_turns;
  if (own == &from_end_first_turns && !plan.has_one_match) own = &near_end_first_turns;
  FirstTurns turns = own != nullptr ? *own
                                    : FirstTurns{start_driver<Want::any>, start_driver<Want::match>,
                                                 start_driver<Want::count>};
  if (on_lines && plan.first_path.on_lines)
    std::copy_n(first_path_first_turns.begin(), 2, turns.begin());
  turns.back() = plan.first_path.for_groups ? first_path_first_turns.back()
                                            : turns[static_cast<std::size_t>(Want::match)];
  return turns;
}

}  // namespace brzo::search
