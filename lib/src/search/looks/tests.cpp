// The walk that makes one test, and what is remembered between tests.
#include "search/looks/tests.hpp"

#include <map>
#include <unordered_map>

#include "search/looks/passes.hpp"
#include "search/walker.hpp"

namespace brzo::search {
namespace {
using derive::LookId;
using table::Cell;
using table::ClassId;
using table::Lease;
using table::StateId;
namespace flag = table::flag;

// Whether a state matches whatever comes next.
bool is_certain(const Lease& lease, StateId& state) {
  for (std::size_t id = lease.table().steps(); id-- > 0;) {
    if ((lease.step(state, static_cast<ClassId>(id)) & flag::match) == 0) return false;
  }
  return true;
}

}  // namespace

void prepare_tests(const plan::Analysis& analysis) {
  const std::span<const derive::Look> looks = analysis.tables().symbols().lookarounds().all();
  for (std::size_t id = 0; id < looks.size(); ++id) {
    if (!looks[id].near) analysis.tables(LookId(id)).finished(kind_for_testing(looks[id].behind));
  }
}

// What is remembered of one lookaround.
struct LookTests::Record {
  using Milestone = std::pair<std::size_t, table::SavedState>;

  Record(LookId look, const plan::Tuning& tuning) : passes(look, tuning) {}

  Passes passes;
  // The place of the test that was left undecided, and where its walk stands.
  std::size_t waiting_for = nowhere;
  Milestone waiting;
  // The results of walks, by the places and states that they came through, each with the size of
  // the text then. One that is undecided holds only for that size.
  std::map<Milestone, std::pair<Result, std::size_t>> milestones;
};

struct LookTests::Memory {
  std::vector<std::unique_ptr<Record>> records;
  std::unordered_map<std::size_t, LookTests> parts;
  std::optional<LookTests> closed;
};

void LookTests::Forget::operator()(Memory* memory) const { std::default_delete<Memory>()(memory); }

LookTests::Memory& LookTests::memory() {
  if (!memory_) memory_.reset(std::make_unique<Memory>().release());
  return *memory_;
}

LookTests& LookTests::of_part(std::size_t number, const plan::Analysis& part) {
  LookTests& own = memory().parts.try_emplace(number, part, text_).first->second;
  own.set_text(text_, 0, open_);
  return own;
}

LookTests& LookTests::as_if_closed() {
  std::optional<LookTests>& closed = memory().closed;
  return closed ? *closed : closed.emplace(analysis_, text_);
}

// A stream drops text only once that is half of what it holds, so working out anew what was known
// of the rest costs no more than reading the dropped part did.
void LookTests::set_text(std::string_view text, std::size_t dropped, bool open) {
  text_ = text;
  open_ = open;
  if (dropped > 0) memory_.reset();
  if (memory_) memory_->closed.reset();
}

[[gnu::noinline]] bool LookTests::follow(const table::Table& table, Cell cell, std::size_t at,
                                         StateId& state) {
  const table::LookTest deferred = *table.test(table::target(cell));
  const Result result = test(deferred.look, at);
  if (result == Result::undecided) return false;
  state = result == Result::yes ? deferred.if_so : deferred.if_not;
  return true;
}

Cell LookTests::step(const Lease& lease, StateId& state, ClassId symbol, std::size_t at) {
  while (true) {
    const Cell cell = lease.step(state, symbol);
    if (!table::is_test(cell) || !follow(lease.table(), cell, at, state)) return cell;
  }
}

LookTests::Walk LookTests::start(const Lease& lease, bool behind, std::size_t at) const {
  const scan::Reader in(lease.table(), lease.first_wide());
  return {at, behind ? in.start_backward(text_, at)
                     : in.start(charset::bytes_of(text_), charset::bytes_of(text_) + at)};
}

// The walk is left undecided at the boundary `limit`.
template <bool Behind>
[[gnu::flatten]] LookTests::Result LookTests::read(const Lease& lease, Walk& walk,
                                                   std::size_t limit) {
  Walker<Behind> walker(lease, *this, walk.at, walk.state);
  if (!Behind && limit < text_.size()) walker.skip_end = walker.begin + limit;
  walker.ends_skips = flag::match;
  Result result = Result::undecided;
  const Halt halt = walker.template walk<flag::all>(limit, [&](Cell cell) {
    if ((cell & (flag::match | flag::stop)) == 0) return true;
    result = (cell & flag::match) != 0 ? Result::yes : Result::no;
    return false;
  });
  const std::size_t bytes = Behind ? walk.at - walker.offset() : walker.offset() - walk.at;
  const std::size_t steps = tuning::test_steps + bytes - walker.skipped;
  walk = {walker.offset(), walker.state,
          walk.cost + steps + walker.skipped / tuning::skipped_per_step};
  const bool awaits_text = !Behind && open_ && halt == Halt::limit && walk.at == text_.size();
  return awaits_text && is_certain(lease, walk.state) ? Result::yes : result;
}

LookTests::Result LookTests::read_by_milestones(const Lease& lease, Record& record, Walk& walk) {
  const std::size_t gap = analysis_.tuning().shrunk(tuning::milestone_gap);
  std::vector<std::pair<Result, std::size_t>*> trail;
  Result result = Result::undecided;
  while (true) {
    const std::size_t next = (walk.at / gap + 1) * gap;
    const std::size_t limit = next >= text_.size()         ? nowhere
                              : lease.first_wide() == 0x80 ? charset::next_boundary(text_, next)
                                                           : next;
    result = read<false>(lease, walk, limit);
    if (result != Result::undecided || walk.at != limit || limit == text_.size()) break;
    auto& known =
        record.milestones.try_emplace({limit, lease.save(walk.state)}, result, 0).first->second;
    result = known.first;
    walk.has_joined = result != Result::undecided || known.second == text_.size();
    if (walk.has_joined) break;
    trail.push_back(&known);
  }
  for (auto* const milestone : trail) *milestone = {result, text_.size()};
  return result;
}

LookTests::Result LookTests::test(LookId look, std::size_t at) {
  ++count_;
  if (cost_ >= tuning::free_look_steps >> analysis_.tuning().shrink || open_)
    return test_by_record(look, at);
  const table::Tables& tables = analysis_.tables(look);
  const bool behind = tables.source().part->behind;
  const Lease lease = tables.lease(kind_for_testing(behind));
  Walk walk = start(lease, behind, at);
  const Result result = behind ? read<true>(lease, walk, 0) : read<false>(lease, walk, nowhere);
  cost_ += walk.cost;
  return result;
}

LookTests::Result LookTests::test_by_record(LookId look, std::size_t at) {
  const derive::Looks& looks = analysis_.tables().symbols().lookarounds();
  const bool behind = looks[look].behind;
  std::vector<std::unique_ptr<Record>>& records = memory().records;
  if (records.empty()) records.resize(looks.all().size());
  if (!records[index(look)])
    records[index(look)] = std::make_unique<Record>(look, analysis_.tuning());
  Record& record = *records[index(look)];
  if (const Result known = record.passes.known(at); known != Result::undecided) return known;

  const Lease lease = analysis_.tables(look).lease(kind_for_testing(behind));
  if (behind && open_ && at == text_.size() && !starts_alike(lease.table()))
    return Result::undecided;
  if (record.passes.lags(at)) {
    if (const Result known = record.passes.catch_up(*this, at); known != Result::undecided)
      return known;
  }
  const bool resumes = record.waiting_for == at;
  Walk walk = resumes ? Walk{record.waiting.first, lease.restore(record.waiting.second)}
                      : start(lease, behind, at);
  if (resumes) record.waiting_for = nowhere;
  const Result result = behind ? read<true>(lease, walk, 0)
                        : open_ && !resumes && record.passes.is_overdrawn()
                            ? read_by_milestones(lease, record, walk)
                            : read<false>(lease, walk, nowhere);
  if (result == Result::undecided && !walk.has_joined) {
    record.waiting = {walk.at, lease.save(walk.state)};
    record.waiting_for = at;
  }
  if (record.passes.note_walk(at, walk.cost) && result != Result::undecided)
    record.passes.try_pass(*this, at);
  return result;
}

}  // namespace brzo::search
