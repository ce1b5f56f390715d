// Finding the looping states.
#include "scan/loops.hpp"

#include <algorithm>
#include <optional>

#include "scan/sequence.hpp"

namespace brzo::scan {
namespace {
using table::Cell;
using table::ClassId;
namespace flag = table::flag;

// A skip costs about as much as four steps, so runs must be a good deal longer than that.
constexpr double likeliest_exit = 0.1;

std::optional<ByteRanges> as_ranges(const ByteSet& exits) {
  ByteRanges ranges{};
  std::size_t count = 0;
  exits.for_each([&](unsigned byte) {
    const bool goes_on = byte > 0 && exits.contains(byte - 1);
    if (!goes_on && ++count <= 4) ranges.first[count - 1] = static_cast<std::uint8_t>(byte);
    if (goes_on && count <= 4) ++ranges.span[count - 1];
  });
  if (count > 4) return std::nullopt;
  // The spare ranges repeat the first. With no exits at all they hold byte 0, which does no harm.
  for (; count < 4; ++count) {
    ranges.first[count] = ranges.first[0];
    ranges.span[count] = ranges.span[0];
  }
  return ranges;
}

}  // namespace

void mark_loops(table::Table& table, table::Job job, unsigned first_wide) {
  if (job == table::Job::reverse || job == table::Job::overlaps) return;
  const charset::Alphabet& alphabet = table.symbols().alphabet();
  // A state that is worth skipping in loops on the commonest letter.
  const ClassId common = alphabet.class_of('e');
  for (std::size_t row = 2; row < table.rows(); ++row) {
    const table::StateId state = table.state(row);
    const Cell loop = table.cell(state, common);
    if ((loop & ~flag::match & ~flag::late) != table::cell_to(state)) continue;
    const std::uint32_t payload = table.payload(state, common);
    const auto stays = [&](ClassId id) {
      return table.cell(state, id) == loop && table.payload(state, id) == payload;
    };
    ByteSet exits;
    for (unsigned byte = 0; byte < 0x80; ++byte) {
      if (!stays(alphabet.class_of(byte))) exits.add(byte);
    }
    if (exits.chance() > likeliest_exit) continue;
    for (unsigned byte = 0x80; byte < 0x100; ++byte) {
      if (byte >= first_wide || !stays(alphabet.class_of(byte))) exits.add(byte);
    }
    const std::optional<ByteRanges> ranges = as_ranges(exits);
    if (!ranges) continue;
    table.set_exits(state, &*ranges);
    for (unsigned byte = 0; byte < 0x80; ++byte) {
      const ClassId id = alphabet.class_of(byte);
      if (stays(id)) table.set(state, id, loop | flag::loops, payload);
    }
  }
}

}  // namespace brzo::scan
