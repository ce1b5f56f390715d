// Groups inside lookarounds. The match's path is followed first, which tells where it passed each
// lookaround. The body of each is then matched there, and so on inward. A group keeps its last
// value, so the tags are taken from the last to the first, and a slot is written but once.
#include <boost/container/small_vector.hpp>

#include "derive/lower.hpp"
#include "search/groups/groups.hpp"
#include "search/walker.hpp"
#include "table/kinds/groups.hpp"

namespace brzo::search {
namespace {
using boost::container::small_vector;
namespace flag = table::flag;
namespace groups = table::groups;

// The tags of all live paths, as chains from the last to the first. A chain is 1 + its last index.
class Chains {
 public:
  struct Link {
    std::uint32_t slot;
    std::size_t at, earlier;
  };

  const Link& operator[](std::size_t chain) const { return links_[chain - 1]; }

  std::size_t add(const table::Table& table, std::size_t chain, std::uint32_t tags,
                  std::size_t at) {
    small_vector<std::uint32_t, 8> slots;
    for (; (tags & groups::listed) != 0; tags = table.lists[tags ^ groups::listed][1])
      slots.push_back(table.lists[tags ^ groups::listed][0]);
    for (; tags != 0; tags >>= groups::slot_bits) slots.push_back(tags % (1U << groups::slot_bits));
    for (; !slots.empty(); slots.pop_back()) {
      links_.push_back({slots.back(), at, chain});
      chain = links_.size();
    }
    return chain;
  }

 private:
  small_vector<Link, 16> links_;
};

class Finder {
 public:
  Finder(LookTests& tests, std::span<std::size_t> slots) : tests_(tests), slots_(slots) {}

  // Writes the groups of the first path from `start` to `end`, or to anywhere if that is `nowhere`.
  bool find(const table::Tables& tables, std::size_t start, std::size_t end) {
    Chains chains;
    const std::size_t path = follow(tables, start, end, chains);
    if (path == nowhere) return false;
    for (std::size_t chain = path; chain != 0; chain = chains[chain].earlier) {
      const Chains::Link& link = chains[chain];
      if (link.slot >= derive::first_look_slot) {
        enter(derive::LookId{link.slot - derive::first_look_slot}, link.at);
      } else if (slots_[link.slot] == nowhere) {
        slots_[link.slot] = link.at;
      }
    }
    return true;
  }

 private:
  std::size_t follow(const table::Tables& tables, std::size_t at, std::size_t end, Chains& chains) {
    const table::Lease lease = tables.lease(table::Kind::groups);
    const table::Table& table = lease.table();
    Walker walker(lease, tests_, at);
    if (end != nowhere) walker.skip_end = walker.begin + end;
    small_vector<std::size_t, 8> paths{0};
    small_vector<std::size_t, 8> next;
    std::size_t best = nowhere;
    walker.walk<flag::all, IfPaused::fill>(end == nowhere ? end : end + 1, [&](table::Cell cell) {
      const std::span<const std::uint32_t> step = table.lists[walker.payload()];
      at = walker.offset();
      if ((cell & flag::match) != 0 && (end == nowhere || at == end))
        best = chains.add(table, paths[step[groups::done_origin]], step[groups::done_tags], at);
      if ((cell & (flag::changes | flag::stop)) == flag::changes) {
        next.clear();
        for (std::size_t way = groups::first_partial; way < step.size(); way += 2)
          next.push_back(chains.add(table, paths[step[way]], step[way + 1], at));
        paths.swap(next);
      }
      return (cell & flag::stop) == 0;
    });
    return best;
  }

  void enter(derive::LookId id, std::size_t at) {
    const table::Tables& tables = tests_.analysis().tables(id);
    const derive::Look& look = *tables.source().part;
    bool are_known = true;
    for (std::size_t group = look.first_group; group <= look.last_group; ++group)
      are_known = are_known && slots_[2 * group] != nowhere;
    if (are_known) return;
    // A lookbehind takes its longest match.
    const std::size_t start =
        look.behind ? walk_one_thread<true>(tables.lease(table::Kind::reverse), tests_, at, 0).match
                    : at;
    if (start != nowhere) find(tables, start, look.behind ? at : nowhere);
  }

  LookTests& tests_;
  std::span<std::size_t> slots_;
};

}  // namespace

bool find_look_groups(LookTests& tests, const Match& match, std::span<std::size_t> slots) {
  return Finder(tests, slots).find(tests.analysis().tables(), match.start, match.end);
}

}  // namespace brzo::search
