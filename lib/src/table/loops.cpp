// Finding the looping states, and the bytes that leave them.
#include "table/loops.hpp"

#include <algorithm>
#include <vector>

#include "charset/byte_set.hpp"
#include "charset/utf8.hpp"

namespace brzo::table {
namespace {
using charset::ByteSet;

// Adds the first bytes of the characters in a range.
void add_first_bytes(ByteSet& bytes, charset::Range range, unsigned first_wide) {
  if (range.first < first_wide)
    bytes.add(range.first, std::min<char32_t>(range.last, first_wide - 1));
  if (first_wide != 0x80 || range.last < 0x80) return;
  bytes.add(charset::encoded_byte(std::max<char32_t>(range.first, 0x80), 0),
            charset::encoded_byte(range.last, 0));
}

Exits exits_of(const ByteSet& bytes, unsigned first_wide) {
  Exits exits{};
  std::size_t high = 0;
  bytes.for_each([&](unsigned byte) {
    if (byte < 0x80) exits.ascii[byte % 16] |= static_cast<std::uint8_t>(1U << byte / 16);
    if (byte >= 0xC0) exits.leads[byte % 8] |= static_cast<std::uint8_t>(1U << byte / 8 % 8);
    high += byte >= 0x80 ? 1 : 0;
  });
  if (first_wide != 0x80) {
    exits.beyond = high > 0 ? Beyond::exits : bytes.size() > 0 ? Beyond::stays : Beyond::endless;
    return exits;
  }
  // These begin no character, or only some of those that the kernel would take them to.
  for (const unsigned byte : {0xC0, 0xC1}) exits.leads[byte % 8] |= 1;
  for (unsigned byte = 0xF4; byte <= 0xFF; ++byte) {
    exits.leads[byte % 8] |= static_cast<std::uint8_t>(1U << byte / 8 % 8);
  }
  exits.beyond = high > 24 ? Beyond::exits : Beyond::by_lead;
  return exits;
}

// For each class, the first bytes of its characters.
std::vector<ByteSet> first_bytes(const charset::Alphabet& alphabet, unsigned first_wide) {
  std::vector<ByteSet> result(alphabet.size());
  for (unsigned byte = 0; byte < first_wide; ++byte)
    result[index(alphabet.class_of(byte))].add(byte);
  if (first_wide != 0x80) return result;
  const std::vector<charset::CharSet> members = alphabet.members();
  for (std::size_t id = 0; id < members.size(); ++id) {
    for (const charset::Range range : members[id].ranges()) {
      add_first_bytes(result[id], range, first_wide);
    }
  }
  return result;
}

}  // namespace

Exits exits_of(const charset::CharSet& outside, unsigned first_wide) {
  ByteSet bytes;
  for (const charset::Range range : outside.ranges()) add_first_bytes(bytes, range, first_wide);
  return exits_of(bytes, first_wide);
}

Exits ascii_exits_of(const ByteSet& inside) {
  ByteSet bytes;
  for (unsigned byte = 0; byte < 0x80; ++byte) {
    if (!inside.contains(byte)) bytes.add(byte);
  }
  return exits_of(bytes, 0x100);
}

LoopMarker::LoopMarker(Table& table, Kind kind, unsigned first_wide, bool short_runs)
    : table_(table),
      traits_(traits_of(kind)),
      first_wide_(first_wide),
      short_runs_(short_runs),
      chances_(table.symbols().alphabet().size()) {
  for (unsigned byte = 0; byte < 0x80; ++byte)
    chances_[index(table.symbols().alphabet().class_of(byte))] += charset::chance_of(byte);
}

void LoopMarker::mark(StateId state) {
  const charset::Alphabet& alphabet = table_.symbols().alphabet();
  const Cell allowed = flag::match | (traits_.unanchored ? flag::start | flag::start_unknown : 0);
  ByteSet ascii;
  ascii.add(0, 0x7F);
  // If a state loops by several cells, the run is of the one that the commonest class takes.
  ClassId common{};
  double most = 0;
  for (std::size_t id = 0; id < alphabet.size(); ++id) {
    if ((table_.cell(state, ClassId(id)) & ~allowed) != cell_to(state) || chances_[id] <= most)
      continue;
    most = chances_[id];
    common = ClassId(id);
  }
  if (most == 0) return;
  if (firsts_.empty()) firsts_ = first_bytes(alphabet, first_wide_);
  const Cell loop = table_.cell(state, common);
  const Payload payload = table_.payloads_of(state, common);
  const auto stays = [&](std::size_t id) {
    return table_.cell(state, ClassId(id)) == loop &&
           table_.payloads_of(state, ClassId(id)) == payload;
  };
  ByteSet leaving;
  for (std::size_t id = 0; id < alphabet.size(); ++id) {
    if (!stays(id)) leaving |= firsts_[id];
  }
  const bool is_idle = (loop & flag::start) != 0 && traits_.unanchored;
  const bool runs_are_short = leaving.chance_among_ascii() > (is_idle ? 0.1 : 0.2);
  if (runs_are_short && (is_idle || !short_runs_)) return;
  Exits exits = exits_of(leaving, first_wide_);
  exits.patience = runs_are_short ? 12 : 0;
  std::memcpy(table_.exits(state), &exits, sizeof exits);
  for (std::size_t id = 0; id < alphabet.size(); ++id) {
    const bool may_go_on = exits.beyond != Beyond::exits || firsts_[id].meets(ascii);
    if (stays(id) && may_go_on) table_.set(state, ClassId(id), loop | flag::loops, payload);
  }
}

}  // namespace brzo::table
