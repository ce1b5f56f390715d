// Each sequence of a rule's required literal gives the part of it that is rarest for the fewest
// spellings.
#include "plan/triggers.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace brzo::plan {
namespace {

constexpr std::size_t most_spellings = 16;
constexpr std::size_t most_triggers = 2000;
// Rarity is in bits. A trigger that is not this rare would run its rule all the time.
constexpr double least_rarity = 6.5;
constexpr double ample_rarity = 36;
// The bits that a string loses each time that twice as many rules hold it.
constexpr double sharing_cost = 3;

struct Choices {
  std::string bytes;  // Folded. Empty if there are too many.
  double rarity = 0;
};

Choices choices_in(const scan::ByteSet& set) {
  Choices choices;
  if (set.size() > 2 * most_spellings) return choices;
  set.for_each([&](unsigned byte) {
    const unsigned folded = byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte;
    if (folded == byte || !set.contains(folded)) choices.bytes += static_cast<char>(folded);
  });
  choices.rarity = -std::log2(set.chance());
  return choices;
}

struct Part {
  std::size_t first = 0, end = 0;
  double rarity = 0, worth = -1e9;
};

Part best_part(const scan::Sequence& sequence, const std::vector<Choices>& choices,
               const Sharing::Counts& sharing) {
  Part best;
  for (std::size_t first = 0; first < sequence.length; ++first) {
    std::size_t spellings = 1;
    double rarity = 0;
    std::size_t end = first;
    while (end < std::min<std::size_t>(sequence.length, first + longest_trigger)) {
      const Choices& own = choices[sequence.sets[end++]];
      spellings *= own.bytes.size();
      if (spellings == 0 || spellings > most_spellings) break;
      rarity += own.rarity;
      const double net = rarity - 0.2 * static_cast<double>(spellings - 1);
      double worth = std::min(net, ample_rarity) + 0.5 * static_cast<double>(end - first);
      if (net < least_rarity || worth <= best.worth) continue;
      worth -= sharing_cost * (std::bit_width(sharing.within(first, end)) - 1);
      if (worth > best.worth) best = {first, end, rarity, worth};
    }
  }
  return best;
}

std::vector<std::string> spellings_of(const scan::Sequence& sequence, const Part& part,
                                      const std::vector<Choices>& choices) {
  std::vector<std::string> spellings{""};
  for (std::size_t at = part.first; at < part.end; ++at) {
    const std::string& bytes = choices[sequence.sets[at]].bytes;
    const std::size_t before = spellings.size();
    spellings.resize(before * bytes.size());
    for (std::size_t each = spellings.size(); each-- > 0;) {
      spellings[each] = spellings[each % before] + bytes[each / before];
    }
  }
  return spellings;
}

// A text that holds `abc` holds `ab`.
void drop_longer(std::vector<scan::Sequence>& list) {
  const auto sets_of = [](const scan::Sequence& each) {
    return std::span(each.sets).first(each.length);
  };
  std::ranges::sort(list, std::ranges::lexicographical_compare, sets_of);
  std::size_t kept = 0;
  for (const scan::Sequence& each : list) {
    const bool is_longer =
        kept > 0 && std::ranges::mismatch(sets_of(list[kept - 1]), sets_of(each)).in1 ==
                        sets_of(list[kept - 1]).end();
    if (!is_longer) list[kept++] = each;
  }
  list.resize(kept);
}

}  // namespace

Triggers triggers_of(const syntax::Tree& tree, const TriggerTerms& terms) {
  RequiredLiterals required = find_trigger_literals(tree, terms);
  if (terms.in_stream && required.before.is_wide()) return {};
  return triggers_in(std::move(required), terms.sharing);
}

Triggers triggers_in(RequiredLiterals required, const Sharing& sharing) {
  Triggers triggers{{}, std::move(required.sequences), required.before, 0, 0, required.exact};
  scan::Sequences& literals = triggers.literals;
  drop_longer(literals.list);
  std::vector<Choices> choices(literals.sets.size());
  std::ranges::transform(literals.sets, choices.begin(), choices_in);
  for (std::uint32_t number = 0; number < literals.list.size(); ++number) {
    scan::Sequence& literal = literals.list[number];
    // The end of the text may stand for a line end.
    if (required.overhang > 0 && literals.sets[literal.sets[literal.length - 1]].contains('\n'))
      --literal.length;
    const Part part = best_part(literal, choices, sharing.counts(literals, literal));
    if (part.end == 0) return {};
    for (std::string& key : spellings_of(literal, part, choices))
      triggers.list.push_back({std::move(key), number, static_cast<std::uint32_t>(part.first)});
    if (triggers.list.size() > most_triggers) return {};
    triggers.rate += std::exp2(-part.rarity);
    triggers.most_offset = std::max(triggers.most_offset, part.first);
  }
  return triggers;
}

}  // namespace brzo::plan
