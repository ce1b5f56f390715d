// Which classes take the same step from a state, so that a row needs one step for each kind.
#include <algorithm>
#include <boost/container/flat_map.hpp>
#include <numeric>
#include <utility>

#include "table/automaton.hpp"

namespace brzo::table {
using derive::Entry;

std::span<const std::uint32_t> Automaton::likeness() {
  const derive::Symbols& symbols = *source_.symbols;
  const std::size_t classes = symbols.alphabet().size();
  const bool opens = traits_->unanchored;
  // Classes start in parts by their side and opening. Each entry then splits the parts that it
  // cuts.
  likeness_.resize(classes + 1);
  boost::container::small_vector<bool, 16> sides(ahead_.size());
  bool has_tests = false;
  std::uint32_t first_parts = 0;
  boost::container::flat_map<std::uint64_t, std::uint32_t> parts;
  for (std::size_t at = 0; at < classes; ++at) {
    const auto id = static_cast<ClassId>(at);
    const std::size_t side = index(ahead_[id]);
    sides[looks_ ? side : 0] = true;
    has_tests = has_tests || (opens && start_view(id).has_tests);
    likeness_[at] = static_cast<std::uint32_t>((opens ? opening_id(id) : 0) * ahead_.size() + side);
    // The next state tells the side that the class has once it is read.
    if (&behind_ != &ahead_) {
      const std::uint64_t key = std::uint64_t{likeness_[at]} << 32 | index(behind_[id]);
      likeness_[at] = parts.emplace(key, static_cast<std::uint32_t>(parts.size())).first->second;
    }
    first_parts = std::max(first_parts, likeness_[at] + 1);
  }
  // For each part, the last entry that split it and the part that it gave.
  std::vector<std::uint32_t>& splits = splits_;
  splits.assign(2 * std::size_t{first_parts}, none);
  std::uint32_t entry_number = 0;
  bool idles = searching() && !partials_.empty();
  for (std::size_t side = 0; side < sides.size(); ++side) {
    if (!sides[side]) continue;
    const View& seen = view(static_cast<Side>(side));
    idles = idles && seen.patterns.empty();
    has_tests = has_tests || seen.test != derive::LookId::none;
    for (const Entry& entry : seen.form.entries) {
      symbols.alphabet().for_each_class(entry.set, [&](ClassId id) {
        if (looks_ && index(ahead_[id]) != side) return;
        const std::size_t part = 2 * std::size_t{likeness_[charset::index(id)]};
        if (std::exchange(splits[part], entry_number) != entry_number) {
          splits[part + 1] = static_cast<std::uint32_t>(splits.size() / 2);
          splits.push_back(none);
          splits.push_back(none);
        }
        likeness_[charset::index(id)] = splits[part + 1];
      });
      ++entry_number;
    }
  }
  next_.work += (classes + splits.size()) / 2;
  // Openings do not tell which tests lay on the way, and lookbehinds tell any classes apart.
  if (has_tests || known_ != derive::TermId::epsilon) {
    std::iota(likeness_.begin(), likeness_.end(), 0);
    return likeness_;
  }
  std::ranges::fill(splits, none);
  for (std::uint32_t at = 0; at < classes; ++at) {
    std::uint32_t& first = splits[likeness_[at]];
    first = std::min(first, at);
    likeness_[at] = idles && likeness_[at] < first_parts ? like_start : first;
  }
  likeness_[classes] = static_cast<std::uint32_t>(classes);
  return likeness_;
}

}  // namespace brzo::table
