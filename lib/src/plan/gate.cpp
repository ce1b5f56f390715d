// What must stand at the edge of the text is read from the table that walks from there.
#include "plan/gate.hpp"

namespace brzo::plan {
namespace {

// Those that do not end a walk from the edge of the text at once.
charset::ByteSet edge_bytes(const table::Table& table) {
  charset::ByteSet alive;
  alive.add(0x80, 0xFF);
  for (unsigned byte = 0; byte < 0x80; ++byte) {
    const table::Cell cell = table::cell_at(table.columns()[byte], table.start(table::Side::edge));
    if ((cell & table::flag::all) != table::flag::stop) alive.add(byte);
  }
  return alive;
}

// It goes on for as long as only one byte keeps a walk from the edge alive.
void add_edge_string(const table::Table& table, Gate& gate) {
  auto& string = gate.edge_string;
  const charset::Alphabet& alphabet = table.symbols().alphabet();
  const std::vector<charset::CharSet> members = alphabet.members();
  for (table::StateId state = table.start(table::Side::edge); string.size() < string.capacity();) {
    std::size_t alive = 0;
    for (std::size_t id = 0; id < table.steps(); ++id)
      alive +=
          (table.cell(state, table::ClassId(id)) & table::flag::all) != table::flag::stop ? 1 : 0;
    std::size_t byte = 0;
    while (alive == 1 && byte < 0x80 &&
           (table::cell_at(table.columns()[byte], state) & table::flag::all) != 0)
      ++byte;
    if (alive != 1 || byte == 0x80) break;
    const table::ClassId own = alphabet.class_of(static_cast<char32_t>(byte));
    if (own == alphabet.class_of(charset::invalid) || members[index(own)].size() != 1) break;
    string.insert(gate.is_last_byte ? string.begin() : string.end(), static_cast<char>(byte));
    state = table::target(table::cell_at(table.columns()[byte], state));
  }
  if (string.size() < 3) string.clear();
}

}  // namespace

Gate gate_of(const Analysis& analysis, Engine main) {
  const Facts& facts = analysis.facts();
  const bool is_alone = analysis.pattern_count() == 1;
  Gate gate{.least = facts.match.least, .is_last_byte = main == Engine::from_end};
  if (facts.at_start && facts.at_end) gate.most_text = facts.match.most;
  const bool is_literal = main == Engine::literal || main == Engine::long_literal;
  bool uses_prefilter =
      is_literal || main == Engine::masks ||
      (main == Engine::search_table && analysis.tuning().candidates && !facts.at_start);
  const table::Table* const from_edge =
      main == Engine::from_start                 ? analysis.tables().finished(table::Kind::anchored)
      : main == Engine::from_end && facts.at_end ? analysis.tables().finished(table::Kind::reverse)
                                                 : nullptr;
  if (main == Engine::from_end && !facts.at_end) uses_prefilter = facts.match.most > 8;
  if (from_edge != nullptr) {
    gate.edge_bytes = edge_bytes(*from_edge);
    if (facts.match.least >= 3) add_edge_string(*from_edge, gate);
    // Most texts keep the thread of `^\w+:` or of `#.*$` alive for a while.
    uses_prefilter = facts.match.most > 8 && gate.edge_bytes->chance_among_ascii() > 0.3;
  }
  if (!uses_prefilter && (main != Engine::rules || !is_alone)) return gate;
  if (main != Engine::rules && analysis.prefilter().has_buckets())
    gate.prefilter = &analysis.prefilter();
  gate.tries_spare = !is_literal && is_alone && gate.least > 0;
  return gate;
}

}  // namespace brzo::plan
