// A rule can win just if it is the payload of some match in the rules' table.
#include "table/token_rules.hpp"

#include "table/explorer.hpp"

namespace brzo::table {

std::vector<bool> winning_rules(std::span<const syntax::Tree> trees, const Options& options) {
  const derive::Symbols symbols(trees, options.unicode);
  const Source source{.trees = trees, .symbols = &symbols, .tokens = true, .track_starts = true};
  Explorer explorer(source, Kind::search, options.table_bytes);
  const Table& table = explorer.table();
  std::vector<bool> wins(trees.size());
  std::size_t left = wins.size();
  while (left > 0) {
    explorer.check_budget("checking the rules");
    const std::optional<StateId> state = explorer.explore();
    if (!state) break;
    for (std::size_t at = 0; at < table.steps(); ++at) {
      const auto id = static_cast<ClassId>(at);
      if ((table.cell(*state, id) & flag::match) == 0 || wins[table.payload(*state, id)]) continue;
      wins[table.payload(*state, id)] = true;
      --left;
    }
  }
  return wins;
}

}  // namespace brzo::table
