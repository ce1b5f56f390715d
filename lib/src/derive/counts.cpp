// Two terms are compared head by head. A list is first sorted, so that only neighbours need be.
#include "derive/counts.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

namespace brzo::derive {

Outline outline_of(const Terms& terms, TermId term, std::size_t& work) {
  Outline outline;
  for (; terms[term].has_rounds; term = terms.split(term).second) {
    const TermId head = terms.split(term).first;
    const Term& own = terms[head];
    outline.shape = charset::mix(outline.shape, index(own.has_rounds ? own.head : head));
    if (own.has_rounds) outline.outermost = own.max;
    if (outline.innermost == 0) outline.innermost = outline.outermost;
    work += 2 * cost::step;  // It is compared as well.
  }
  outline.shape = charset::mix(outline.shape, index(term));
  return outline;
}

bool holds_by_counts(const Terms& terms, TermId wide, TermId narrow) {
  for (; wide != narrow; wide = terms.split(wide).second, narrow = terms.split(narrow).second) {
    const TermId wide_head = terms.split(wide).first;
    const TermId narrow_head = terms.split(narrow).first;
    if (wide_head == narrow_head) continue;
    const Term& more = terms[wide_head];
    const Term& fewer = terms[narrow_head];
    if (!more.has_rounds || !fewer.has_rounds || more.head != fewer.head || more.max < fewer.max ||
        (more.value > fewer.value && !terms[more.head].nullable))
      return false;
  }
  return true;
}

void drop_held_by_counts(const Terms& terms, TermList& list, std::size_t& work) {
  struct Item {
    Outline outline;
    std::size_t place, tier;
  };
  std::vector<Item> items;
  for (std::size_t place = 0, tier = 0; place < list.size(); ++place) {
    if (list[place] == TermId::nothing) ++tier;
    if (terms[list[place]].has_rounds)
      items.push_back({outline_of(terms, list[place], work), place, tier});
  }
  if (items.size() < 2) return;
  // Within a shape, the most rounds come first.
  std::ranges::sort(items, {}, [](const Item& item) {
    const Outline& own = item.outline;
    return std::tuple(own.shape, ~own.outermost, ~own.innermost, item.place);
  });
  constexpr TermId dropped{~std::uint32_t{0}};
  const Item* kept = items.data();
  for (const Item& item : std::span(items).subspan(1)) {
    if (kept->tier <= item.tier && holds_by_counts(terms, list[kept->place], list[item.place])) {
      list[item.place] = dropped;
    } else {
      kept = &item;
    }
  }
  list.erase(std::remove(list.begin(), list.end(), dropped), list.end());
}

}  // namespace brzo::derive
