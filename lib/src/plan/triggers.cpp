// Each sequence of a rule's required literal gives the part of it that is rarest for the fewest
// spellings.
#include "plan/triggers.hpp"

#include <algorithm>
#include <cmath>

#include "plan/required_literals.hpp"

namespace brzo::plan {
namespace {

constexpr std::size_t most_spellings = 16;
constexpr std::size_t most_triggers = 2000;
// Rarity is in bits. A trigger that is not this rare would run its rule all the time.
constexpr double least_rarity = 6.5;
constexpr double ample_rarity = 36;

struct Choices {
  std::string bytes;  // Folded. Empty if there are too many.
  double rarity = 0;
};

Choices choices_in(const scan::ByteSet& set) {
  Choices choices;
  if (set.size() > 2 * most_spellings) return choices;
  set.for_each([&](unsigned byte) {
    const bool is_capital = byte >= 'A' && byte <= 'Z';
    if (!is_capital || !set.contains(byte | 0x20)) choices.bytes += static_cast<char>(byte);
  });
  choices.rarity = -std::log2(set.chance());
  return choices;
}

struct Part {
  std::size_t first = 0, end = 0;
  double worth = 0;
};

Part best_part(const scan::Sequence& sequence, const std::vector<Choices>& choices) {
  Part best;
  for (std::size_t first = 0; first < sequence.length; ++first) {
    std::size_t spellings = 1;
    double rarity = 0;
    for (std::size_t end = first + 1; end <= sequence.length; ++end) {
      const Choices& own = choices[sequence.sets[end - 1]];
      spellings *= own.bytes.size();
      if (spellings == 0 || spellings > most_spellings) break;
      rarity += own.rarity;
      const double worth =
          std::min(rarity, ample_rarity) + 0.01 * rarity - 0.2 * static_cast<double>(spellings - 1);
      if (worth > best.worth) best = {first, end, worth};
    }
  }
  return best;
}

Triggers triggers_in(const RequiredLiterals& required) {
  std::vector<Choices> choices(required.sequences.sets.size());
  std::ranges::transform(required.sequences.sets, choices.begin(), choices_in);
  Triggers triggers{{}, required.before, 0, ample_rarity};
  for (const scan::Sequence& sequence : required.sequences.list) {
    scan::Sequence certain = sequence;
    // The end of the text may stand for a line end.
    if (required.overhang > 0 &&
        required.sequences.sets[certain.sets[certain.length - 1]].contains('\n'))
      --certain.length;
    const Part part = best_part(certain, choices);
    if (part.worth < least_rarity) return {};
    triggers.rarity = std::min(triggers.rarity, part.worth);
    std::vector<std::string> spellings{""};
    for (std::size_t at = part.first; at < part.end; ++at) {
      const std::string& bytes = choices[sequence.sets[at]].bytes;
      const std::size_t before = spellings.size();
      spellings.resize(before * bytes.size());
      for (std::size_t each = spellings.size(); each-- > 0;) {
        spellings[each] = spellings[each % before] + bytes[each / before];
      }
    }
    triggers.strings.insert(triggers.strings.end(), spellings.begin(), spellings.end());
    triggers.most_before = std::max(triggers.most_before, required.before.most() + part.first);
  }
  std::ranges::sort(triggers.strings);
  triggers.strings.erase(std::unique(triggers.strings.begin(), triggers.strings.end()),
                         triggers.strings.end());
  return triggers.strings.size() <= most_triggers ? triggers : Triggers{};
}

// Whether a text that holds one of the triggers is sure to hold one of the others.
bool implies(const Triggers& triggers, const Triggers& others) {
  return std::ranges::all_of(triggers.strings, [&](const std::string& trigger) {
    return std::ranges::any_of(others.strings, [&](const std::string& other) {
      return trigger.find(other) != std::string::npos;
    });
  });
}

}  // namespace

Triggers triggers_of(const syntax::Tree& tree) {
  return triggers_in(find_required_literals({&tree, 1}, Finding::triggers));
}

std::vector<Triggers> more_triggers_of(const syntax::Tree& tree, const Triggers& triggers,
                                       std::size_t most) {
  std::vector<Triggers> lists;
  for (const RequiredLiterals& part : find_required_literals_of_parts(tree, Finding::triggers)) {
    Triggers own = triggers_in(part);
    const bool is_rare = own.rarity >= 2 * least_rarity &&
                         std::ranges::all_of(own.strings, [](const std::string& trigger) {
                           return trigger.size() > 2;
                         });
    if (!own.strings.empty() && is_rare && own.strings.size() <= 200 && !implies(triggers, own))
      lists.push_back(std::move(own));
  }
  std::ranges::stable_sort(lists, std::ranges::greater(), &Triggers::rarity);
  lists.resize(std::min(lists.size(), most));
  return lists;
}

}  // namespace brzo::plan
