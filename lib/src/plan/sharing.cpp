// Counting the runs of three and of four characters that each rule spells out.
#include "plan/sharing.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace brzo::plan {
namespace {

// The last bytes of a run of single characters.
struct Run {
  // A `byte` of zero ends it.
  void add(unsigned byte) {
    four = four << 8 | byte | 0x20;
    length = byte == 0 ? 0 : length + 1;
  }
  std::uint32_t three() const { return four & 0xFF'FFFF; }

  std::uint32_t four = 0;
  std::size_t length = 0;
};

unsigned ascii_in(const syntax::Tree& tree, const syntax::Node& node) {
  if (node.kind != syntax::Kind::set) return 0;
  // Under Unicode's folding, a letter may have a third form.
  const auto ranges = tree.set(node).ranges();
  return !ranges.empty() && ranges[0].first < 0x80 && tree.set(node).size() <= 3 ? ranges[0].first
                                                                                 : 0;
}

}  // namespace

Sharing::Sharing(std::span<const syntax::Tree> trees) {
  std::size_t size = 0;
  for (const syntax::Tree& tree : trees) size += tree.edges.size();
  shift_ = 32 - std::clamp<unsigned>(std::bit_width(size) + 2, 8, 20);
  slots_.resize(std::size_t{1} << (32 - shift_));
  std::uint16_t rule = 0;
  const auto note = [&](std::uint32_t bytes) {
    Slot& slot = slots_[slot_of(bytes)];
    if (std::exchange(slot.last_rule, rule) != rule && slot.count < UINT16_MAX) ++slot.count;
  };
  for (const syntax::Tree& tree : trees) {
    ++rule;
    for (const syntax::Node& node : tree.nodes) {
      if (node.kind != syntax::Kind::concat) continue;
      Run run;
      for (const syntax::NodeId child : tree.children(node)) {
        run.add(ascii_in(tree, tree[child]));
        if (run.length >= 3) note(run.three());
        if (run.length >= 4) note(run.four);
      }
    }
  }
}

Sharing::Counts Sharing::counts(const scan::Sequences& sequences,
                                const scan::Sequence& sequence) const {
  Counts counts;
  Run run;
  for (std::size_t at = 0; at < sequence.length; ++at) {
    const scan::ByteSet& set = sequences.sets[sequence.sets[at]];
    unsigned byte = 0;
    if (set.is_plain()) set.for_each([&](unsigned member) { byte = member; });
    run.add(byte);
    const auto count = [&](std::uint32_t bytes) {
      return std::max<std::uint16_t>(slots_[slot_of(bytes)].count, 1);
    };
    if (run.length >= 3) counts.of_three[at - 2] = count(run.three());
    if (run.length >= 4) counts.of_four[at - 3] = count(run.four);
  }
  return counts;
}

unsigned Sharing::Counts::within(std::size_t first, std::size_t end) const {
  unsigned least = 0;
  const auto take = [&](const auto& counts, std::size_t length) {
    for (std::size_t at = first; at + length <= end; ++at) {
      if (counts[at] != 0 && (least == 0 || counts[at] < least)) least = counts[at];
    }
  };
  take(of_four, 4);
  if (least == 0) take(of_three, 3);
  // Two bytes are as common as any three that hold them.
  for (std::size_t at = end - std::min<std::size_t>(end, 3); end - first < 3 && at <= first; ++at)
    least = std::max<unsigned>(least, of_three[at]);
  return std::max(least, 1U);
}

}  // namespace brzo::plan
