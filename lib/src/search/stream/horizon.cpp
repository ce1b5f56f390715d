// Reading patterns as stages, and passing back over those.
#include "search/stream/horizon.hpp"

#include <algorithm>
#include <map>

#include "search/rules/rule_set.hpp"
#include "search/walker.hpp"
#include "table/loops.hpp"

namespace brzo::search {
namespace {
using plan::Extent;

// The bytes of a short part are forgotten, and its length rounded up, so that more rules are alike.
constexpr std::size_t short_part = 64, rounding = 16, most_stages = 24;
// Passing back over more shapes than this costs more than searching their length again.
constexpr std::size_t few_shapes = 4;

// Those of the operands of the concatenations and groups at the top of a tree.
std::vector<Extent> parts_of(const syntax::Tree& tree, plan::Extents& extents) {
  extents.measure(tree);
  std::vector<Extent> parts;
  for (std::vector<syntax::NodeId> todo{tree.root}; !todo.empty();) {
    const syntax::NodeId id = todo.back();
    todo.pop_back();
    const std::span<const syntax::NodeId> children = tree.children(tree[id]);
    const bool is_row =
        tree[id].kind == syntax::Kind::concat || tree[id].kind == syntax::Kind::group;
    if (is_row && parts.size() < 1000) {
      todo.insert(todo.end(), children.rbegin(), children.rend());
    } else {
      parts.push_back(extents[id]);
    }
  }
  return parts;
}

std::vector<Extent> stages_of(std::span<const Extent> parts) {
  const auto absorbs = [](const Extent& run, const Extent& other) {
    return run.most == plan::any_length && run.bytes.includes(other.bytes);
  };
  std::vector<Extent> stages;
  bool is_last_short = false;
  for (const Extent& part : parts) {
    if (part.most == 0 || (!stages.empty() && absorbs(stages.back(), part))) continue;
    while (!stages.empty() && absorbs(part, stages.back())) stages.pop_back();
    const bool is_short = part.most <= short_part;
    if (!(is_short && is_last_short) && stages.size() < most_stages) stages.emplace_back();
    stages.back().append({0, part.most, part.bytes});
    is_last_short = is_short;
  }
  for (Extent& stage : stages) {
    if (stage.most <= short_part && stages.size() > 1)
      stage = {0, (stage.most + rounding - 1) / rounding * rounding, scan::ByteSet::all()};
  }
  return stages;
}

bool goes_on(const table::Lease& lease, table::StateId state) {
  for (std::size_t id = 0; id < lease.table().steps(); ++id) {
    if ((lease.step(state, table::ClassId(id)) & table::flag::stop) == 0) return true;
  }
  return false;
}

}  // namespace

Horizon::Horizon(const Compiled& regex)
    : regex_(regex),
      trees_(regex.plan().main == plan::Engine::rules ? regex.rules().trees()
                                                      : regex.analysis().trees()),
      far_(regex.analysis().tuning().shrunk(tuning::far_horizon)),
      own_openings_(trees_.size()) {
  scan::Sequences sequences;
  plan::Extents extents(sequences);
  std::map<std::vector<std::pair<std::size_t, scan::ByteSet>>, std::size_t> numbers;
  for (std::uint32_t member = 0; member < trees_.size(); ++member) {
    std::vector<Extent> parts = parts_of(trees_[member], extents);
    const std::size_t most = extents[trees_[member].root].most;
    if (most <= std::min(short_part, far_ - 1) && !derive::has_looks(trees_[member])) {
      near_ = std::max(near_, most);
      continue;
    }
    const plan::Facts facts = plan::facts_of(trees_.subspan(member, 1));
    if (facts.at_start) {
      anchored_.push_back(member);
      continue;
    }
    parts.push_back(facts.ahead);
    const std::vector<Extent> stages = stages_of(parts);
    decltype(numbers)::key_type key;
    for (const Extent& stage : stages) key.emplace_back(stage.most, stage.bytes);
    const auto [known, is_new] = numbers.try_emplace(std::move(key), shapes_.size());
    if (is_new) {
      Shape& shape = shapes_.emplace_back();
      for (const Extent& stage : stages) {
        shape.stages.push_back({stage, table::ascii_exits_of(stage.bytes)});
        shape.most = std::min(shape.most + stage.most, plan::any_length);
      }
    }
    Shape& shape = shapes_[known->second];
    shape.members.push_back(member);
    shape.within_line =
        shape.within_line && !facts.match.bytes.contains('\n') && !facts.ahead.bytes.contains('\n');
  }
  std::ranges::stable_sort(shapes_, std::ranges::greater(), &Shape::most);
}

// A place that the stage cannot reach back past, from `place`; or `floor`. Any barrier will do, so
// it looks forward, by vector, in windows that grow.
std::size_t Horizon::pass_back(const Stage& stage, std::string_view text, std::size_t floor,
                               std::size_t place) const {
  floor = place - std::min(place - floor, stage.extent.most);
  if (stage.extent.bytes.is_all()) return floor;
  const std::uint8_t* const bytes = charset::bytes_of(text);
  for (std::size_t window = 4; place > floor; window *= 4) {
    const std::size_t first = place - std::min(place - floor, window);
    tuning::count_reads(place - first);
    for (std::size_t at = place; window == 4 && at > first; --at) {
      if (!stage.extent.bytes.contains(bytes[at - 1])) return at;
    }
    if (window > 4) {
      const std::uint8_t* const barrier = regex_.analysis().kernels().find_exit(
          reinterpret_cast<const std::uint8_t*>(&stage.barriers), bytes, bytes + first,
          bytes + place);
      if (barrier < bytes + place && !stage.extent.bytes.contains(*barrier))
        return static_cast<std::size_t>(barrier - bytes) + 1;
    }
    place = first;
  }
  return floor;
}

std::size_t Horizon::pass_back(const Shape& shape, std::string_view text, std::size_t floor) const {
  std::size_t place = text.size();
  for (std::size_t stage = shape.stages.size(); stage-- > 0;)
    place = pass_back(shape.stages[stage], text, floor, place);
  return place;
}

// The first start from `from` on whose thread may come to the end, if that is before `limit`. The
// walks may overlap, so it gives up once they have read the text a few times.
[[gnu::flatten]] Horizon::Place Horizon::first_alive(std::uint32_t member, std::string_view text,
                                                     std::size_t from, Place limit) const {
  const Analysis& whole = regex_.analysis();
  const auto opening = [&]() -> const plan::Prefilter& {
    return own_openings_[member].get([&] {
      return std::make_unique<plan::Prefilter>(plan::find_opening(trees_[member]), false,
                                               whole.kernels());
    });
  };
  const bool unicode = whole.options().unicode;
  const auto next_start = [&](std::size_t at) {
    if (at + 1 >= limit.offset || !opening().on()) return at;
    const std::size_t place = opening().next_literal(text, at, limit.offset, true).offset;
    return boundary(text, at, place);
  };
  std::size_t start = next_start(from);
  if (start >= limit.offset) return limit;
  // The tail must agree that a thread is alive, and a finished table knows more dead ends than a
  // lazy one. But a rule's own is not worth finishing: there may be hundreds, and few states are
  // reached.
  const bool is_own = regex_.plan().main == plan::Engine::rules &&
                      whole.tables().finished(table::Kind::anchored) == nullptr;
  const Analysis& own = is_own ? regex_.rules().part(member).analysis() : whole;
  const table::Lease lease = own.tables().was_tried(table::Kind::anchored) || !is_own
                                 ? own.tables().lease(table::Kind::anchored)
                                 : own.tables().lazy(table::Kind::anchored);
  const scan::Reader in(lease.table(), lease.first_wide());
  const std::uint8_t* const bytes = charset::bytes_of(text);
  LookTests tests(own, "");
  tests.set_text(text, 0, true);
  for (std::size_t fuel = 2 * (text.size() - from) + 16 * far_; start < limit.offset;
       start = next_start(after_character(text, start, unicode))) {
    const table::StateId first = in.start(bytes, bytes + start);
    const table::Cell cell =
        table::cell_at(in.at(bytes + start, bytes + text.size()).column, first);
    if ((cell & table::flag::all) == table::flag::stop) continue;
    Walker walker(lease, tests, start, first);
    const Halt halt = walker.walk<table::flag::all>(
        nowhere, [](table::Cell each) { return (each & table::flag::stop) == 0; });
    const std::size_t read = walker.offset() - start;
    if (halt != Halt::visitor || read > fuel)
      return {start, halt == Halt::limit && goes_on(lease, walker.state)};
    fuel += tuning::reads_per_byte - read;
  }
  return limit;
}

const Horizon::Openings& Horizon::openings() const {
  return openings_.get([&] {
    auto made = std::make_unique<Openings>();
    const plan::Sharing sharing(trees_);
    for (const Shape& shape : shapes_) {
      for (const std::uint32_t member : shape.members) {
        const plan::Triggers own = plan::triggers_in(plan::find_opening(trees_[member]), sharing);
        own.list.empty() ? made->others.push_back({member, &shape}) : made->index.add(member, own);
      }
    }
    made->index.finish(regex_.analysis());
    return made;
  });
}

// It misses a thread whose literal the end has cut.
Horizon::Place Horizon::first_alive_of_all(std::uint32_t last, std::string_view text,
                                           std::size_t from, Place limit) const {
  const Openings& own = openings();
  own.index.for_each_hit(
      text, from, limit.offset + scan::max_sequence, false,
      [&](std::uint32_t member) { return member <= last; },
      [&](const rules::TriggerIndex::Hit& hit) {
        if (hit.literal >= from && hit.literal < limit.offset) {
          const Place found = first_alive(hit.owner, text, hit.literal, {hit.literal + 1});
          if (found.offset == hit.literal) limit = found;
        }
        return hit.place < limit.offset + scan::max_sequence;
      });
  for (const auto& [member, shape] : own.others) {
    if (member > last) continue;
    const std::size_t place = pass_back(*shape, text, from);
    if (place < limit.offset) limit = first_alive(member, text, boundary(text, from, place), limit);
  }
  return limit;
}

bool Horizon::has_rival(std::string_view text, const Match& match) const {
  return regex_.plan().main == plan::Engine::rules && match.start < text.size() &&
         first_alive_of_all(static_cast<std::uint32_t>(match.pattern), text, match.start,
                            {match.start + 1})
             .is_alive;
}

Horizon::Place Horizon::find_roughly(std::string_view text, std::size_t from) const {
  const auto back_by = [&](std::size_t bytes) {
    return text.size() - std::min(text.size() - from, bytes);
  };
  const std::size_t floor = back_by(far_);
  const std::size_t line = floor + text.substr(floor).rfind('\n') + 1;
  Place horizon{back_by(near_)};
  for (const Shape& shape : shapes_) {
    if (horizon.offset <= back_by(shape.most)) break;
    if (shape.within_line && line > floor) {
      if (line >= horizon.offset) continue;
    } else if (shape.most <= far_ / 3 && shapes_.size() > few_shapes) {
      return {back_by(shape.most)};
    }
    const std::size_t place = pass_back(shape, text, shape.within_line ? line : floor);
    if (place > floor || floor == from) {
      if (place < horizon.offset) horizon = {place};
      continue;
    }
    for (std::size_t each = 0; each < shape.members.size() && from < horizon.offset; ++each)
      horizon = first_alive(shape.members[each], text, from, horizon);
  }
  return horizon;
}

Horizon::Place Horizon::find(std::string_view text, std::size_t from, bool exact) const {
  for (const std::uint32_t member : anchored_) {
    if (from > 0) break;
    if (text.empty() || first_alive(member, text, 0, {1}).offset == 0) return {0};
  }
  const std::size_t near = std::min(text.size() - from, std::max(near_, scan::max_sequence));
  Place horizon = exact ? first_alive_of_all(UINT32_MAX, text, from, {text.size() - near})
                        : find_roughly(text, from);
  horizon.offset = boundary(text, from, horizon.offset);
  return horizon;
}

}  // namespace brzo::search
