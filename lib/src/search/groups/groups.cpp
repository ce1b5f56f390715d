// The ways to find groups, in the plan's order, and the direct walk. While all the live paths pass
// the same tags, each step writes them straight to their slots, and to a spare one if there are
// none, so that no branch depends on them.
#include "search/groups/groups.hpp"

#include "scan/masks/window.hpp"
#include "search/groups/path.hpp"
#include "search/rules/rule_set.hpp"

namespace brzo::search {
namespace {
using namespace path;
using table::Kind;

// It ends at `limit`, or earlier if no path is left.
GroupsWalk walk_direct(const table::Lease& lease, LookTests& tests, std::size_t start,
                       std::size_t limit, std::span<std::size_t> slots, bool may_halt) {
  const table::Table& table = lease.table();
  Walker walker(lease, tests, start);
  walker.stop = walker.skip_end = walker.begin + limit;
  const std::size_t shared_tags = 2 * table.payload_offset();
  Cell passed = 0;
  const auto write = [&](Cell cell) {
    if ((cell & (flag::stop | flag::diverges)) != 0) return false;
    write_packed(table::cell_at(walker.symbol.column + shared_tags, walker.state), walker.offset(),
                 slots.data());
    passed |= cell;
    return true;
  };
  const bool is_direct = tests.analysis().tuning().direct_groups;
  const Halt halt = is_direct ? walker.steps<flag::all>(write, [] { return true; }) : Halt::visitor;
  const table::Column column = next_column(walker, table);
  const Cell cell = table::cell_at(column, walker.state);
  if (table::is_undecided(cell) || (halt == Halt::visitor && (cell & flag::stop) == 0))
    return walk_logged(lease, tests, {walker.offset(), limit, walker.state, passed, may_halt},
                       slots);
  if ((cell & flag::match) == 0) return failure(walker.offset(), passed);
  write_tags(table, table.lists[table.payload(column, walker.state)][groups::done_tags],
             walker.offset(), slots.data());
  return {walker.offset(), GroupsWalk::matched};
}

// By a lazy DFA, if the plan says so or nothing else can.
[[gnu::noinline, gnu::flatten]] GroupsWalk walk_lazy(const Compiled& regex, LookTests& tests,
                                                     std::size_t start, std::size_t limit,
                                                     std::span<std::size_t> slots) {
  const bool has_masks = regex.plan().groups_by_masks &&
                         regex.analysis().program(scan::masks::Direction::backward) != nullptr;
  if (has_masks && !regex.plan().groups_by_lazy_dfa) return {start, GroupsWalk::undecided};
  const table::Lease lease = regex.analysis().tables().lazy(Kind::groups);
  const GroupsWalk walk = walk_direct(lease, tests, start, limit, slots, has_masks);
  lease.explorer().note_bytes(walk.end - start);
  return walk;
}

GroupsWalk walk_groups(const Compiled& regex, LookTests& tests, std::size_t start,
                       std::size_t limit, std::span<std::size_t> slots) {
  const table::Tables& tables = regex.analysis().tables();
  const table::Table* const table = tables.finished(Kind::groups);
  if (table == nullptr) return walk_lazy(regex, tests, start, limit, slots);
  return walk_direct({*table, tables.first_wide()}, tests, start, limit, slots, false);
}

[[gnu::noinline]] bool find_groups_by_masks(LookTests& tests, const Match& match,
                                            std::span<std::size_t> slots) {
  using namespace scan::masks;
  const Program* const program = tests.analysis().program(Direction::backward);
  if (program == nullptr) return false;
  std::ranges::fill(slots, nowhere);
  Window window(*program, tests.analysis().kernels(), tests.text(), tests);
  const Window::Place start = window.cover(match.start, match.end, Seeds::first_place);
  return window.next_start(start) == start && window.follow(start, slots.data()).has_value();
}

// The first path may overshoot, so it is shown only a little of the text past the match. Its result
// counts if it stayed clear of that cut.
bool find_groups_by_first_path(const Analysis& analysis, std::string_view text, const Match& match,
                               std::span<std::size_t> slots) {
  using scan::first_path::Walk;
  const scan::first_path::Program* const program = analysis.first_path(true);
  if (program == nullptr || (analysis.facts().at_start && match.start > 0)) return false;
  const plan::Tuning& tuning = analysis.tuning();
  const std::size_t shown =
      std::min(text.size(), match.end + tuning.shrunk(tuning::path_overshoot) + 8);
  Walk walk{charset::bytes_of(text),
            shown,
            match.start,
            match.start,
            slots.data(),
            tuning.shrunk(2 * tuning::free_fuel),
            2 * tuning::plain_walk_cost * tuning::lane_fuel_rate,
            0,
            0,
            0,
            0};
  const Walk::Result result = analysis.kernels().follow_first_path(program->steps(), walk);
  tuning::count_reads(walk.reads);
  if (result == Walk::matched && walk.end == match.end &&
      (shown == text.size() || walk.furthest + 8 < shown))
    return true;
  std::ranges::fill(slots, nowhere);
  return false;
}

[[gnu::noinline]] bool find_groups_by_variant(const Compiled& sequel, LookTests& tests, Match match,
                                              std::span<std::size_t> slots) {
  const std::size_t count = sequel.variants().patterns;
  const std::size_t number = count == 1 ? match.pattern : match.pattern / count;
  const Compiled& variant = sequel.variant(number);
  match.pattern -= number * count;
  LookTests none(variant.analysis(), tests.text());
  return !variant.plan().has_tags ||
         find_groups(
             variant,
             variant.plan().groups_test_looks ? tests.of_part(number, variant.analysis()) : none,
             match, slots);
}

}  // namespace

[[gnu::flatten]] bool find_groups(const Compiled& regex, LookTests& tests, const Match& match,
                                  std::span<std::size_t> slots) {
  if (regex.plan().main == plan::Engine::rules)
    return regex.rules().find_groups(tests, match, slots);
  if (regex.plan().main == plan::Engine::variants)
    return find_groups_by_variant(regex, tests, match, slots);
  if (regex.plan().first_path.follows_matches &&
      find_groups_by_first_path(regex.analysis(), tests.text(), match, slots))
    return true;
  if (regex.analysis().facts().look_groups) return find_look_groups(tests, match, slots);
  const auto [end, result] = walk_groups(regex, tests, match.start, match.end, slots);
  if (result == GroupsWalk::undecided && regex.plan().groups_by_masks)
    return find_groups_by_masks(tests, match, slots);
  return result == GroupsWalk::matched && end == match.end;
}

}  // namespace brzo::search
