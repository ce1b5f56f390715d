// Finding the looping states.
#include "scan/loops.hpp"

#include "scan/sequence.hpp"

namespace brzo::scan {
using table::Cell;
using table::ClassId;
namespace flag = table::flag;

void mark_loops(table::Table& table, table::Job job, unsigned first_wide) {
  if (job == table::Job::reverse || job == table::Job::overlaps) return;
  // A skip costs about as much as four steps, so runs must be longer than that; and far longer in a
  // search with no attempt alive, where a run is not part of a rare match.
  const auto likeliest_exit = [](Cell loop) { return (loop & flag::fresh) != 0 ? 0.05 : 0.25; };
  const charset::Alphabet& alphabet = table.symbols().alphabet();
  // A state that is worth skipping in loops on the commonest letter.
  const ClassId common = alphabet.class_of('e');
  const Cell allowed = flag::match | flag::late | (job == table::Job::search ? flag::fresh : 0);
  for (std::size_t row = 2; row < table.rows(); ++row) {
    const table::StateId state = table.state(row);
    const Cell loop = table.cell(state, common);
    if ((loop & ~allowed) != table::cell_to(state)) continue;
    const std::uint32_t payload = table.payload(state, common);
    const auto stays = [&](ClassId id) {
      return table.cell(state, id) == loop && table.payload(state, id) == payload;
    };
    Exits exits{};
    double chance = 0;
    for (unsigned byte = 0; byte < 0x100; ++byte) {
      if (byte < first_wide && stays(alphabet.class_of(byte))) continue;
      if (byte >= 0x80) {
        exits.beyond_ascii = 0x80;
      } else {
        exits.by_low[byte % 16] |= static_cast<std::uint8_t>(1U << byte / 16);
        chance += chance_of(byte);
      }
    }
    if (chance > likeliest_exit(loop)) continue;
    static_assert(sizeof exits <= table::Table::exits_bytes);
    std::memcpy(table.exits(state), &exits, sizeof exits);
    for (unsigned byte = 0; byte < 0x80; ++byte) {
      const ClassId id = alphabet.class_of(byte);
      if (stays(id)) table.set(state, id, loop | flag::loops, payload);
    }
  }
}

}  // namespace brzo::scan
