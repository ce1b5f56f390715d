// The loop over the engines, and how one that cannot wait for more text takes part in a stream.
#include "search/driver.hpp"

#include "search/engines/engines.hpp"
#include "search/first_turn.hpp"

namespace brzo::search {
namespace {

// What an engine makes of a text of which more may come.
enum class OpenText : std::uint8_t {
  waits,     // It stops at the end, and goes on from there.
  gives_up,  // It gives up at a match that the end leaves undecided.
  unaware,   // It takes every text for complete.
};

struct EngineRow {
  Outcome (*run)(Search&, Sink&);
  OpenText open_text;
  const FirstTurns* first_turns = nullptr;  // If it sets nothing up.
};

// In the order of plan::Engine.
constexpr std::array<EngineRow, 14> engine_rows{{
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
      const bool has_too_little =
          search_.open && row_of(plan.engines[stage]).open_text != OpenText::waits &&
          search_.text.size() <
              std::max(search_.frontier, std::min(returns_at_[stage], nowhere / 2)) +
                  search_.regex.analysis().tuning().shrunk(tuning::worth_an_engine);
      if (has_too_little) continue;
      if (search_.frontier >= returns_at_[stage]) break;
      sink.last_start = std::min(sink.last_start, returns_at_[stage] - 1);
    }
    if (std::exchange(last_stage_, stage) != stage) memory_.reset();

    [[maybe_unused]] const std::size_t before = search_.frontier;
    const EngineRow& engine = row_of(plan.engines[stage]);
    const Outcome outcome = search_.open && engine.open_text == OpenText::unaware
                                ? run_on_decided_part(plan.engines[stage], sink)
                                : engine.run(search_, sink);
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

// Most of a long chunk is decided whatever follows: no match that starts there is long enough to
// reach the end, or none holds some byte that lies between. The engine searches that part as if the
// text were complete, and then sits out.
Outcome Driver::run_on_decided_part(plan::Engine engine, Sink& sink) {
  const plan::Analysis& analysis = search_.regex.analysis();
  if (analysis.has_tests()) return give_up();
  const std::size_t from = search_.frontier;
  // A long chunk is taken in parts, so that the sink need not hold all its matches at once.
  const std::size_t size = search_.boundary(
      from, std::min(search_.text.size(), from + analysis.tuning().shrunk(tuning::chunk_part)));
  const std::string_view text = search_.text.substr(0, size);
  const std::size_t decided =
      search_.boundary(from, std::max(from, analysis.facts().match.ended_before(text, from)));
  if (decided == from) return give_up(size - from);

  LookTests tests(analysis, text);
  Driver part(search_.regex, tests, from, search_.last_end);
  Sink all{.room = sink.room, .store = sink.store, .last_start = decided - 1, .count = sink.count};
  const Outcome outcome = row_of(engine).run(part.search_, all);
  while (all.count > sink.count && all.room[all.count - 1].start >= decided) --all.count;
  search_.frontier = std::min(part.search_.frontier, decided);
  if (all.count > sink.count) {
    search_.last_end = all.room[all.count - 1].end;
    search_.frontier = std::max(search_.frontier, search_.last_end);
  }
  sink.room = all.room;
  sink.count = all.count;
  if (size < search_.text.size() && search_.frontier - from > (size - from) / 2) return {};
  return give_up(std::max(outcome.pause, size - search_.frontier));
}

void Driver::set_text(std::string_view text, std::size_t dropped, bool open) {
  search_.text = text;
  search_.open = open;
  search_.cursor = {};
  search_.tests.set_text(text, dropped, open);
  if (dropped == 0 || search_.finished()) return;
  assert(dropped <= search_.frontier);
  search_.frontier -= dropped;
  const std::size_t last_end = search_.last_end;
  search_.last_end = last_end == nowhere || last_end < dropped ? nowhere : last_end - dropped;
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
  const FirstTurns* const own = row_of(plan.engines.front()).first_turns;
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
