// Every question is whether some expression is empty. A derivative of r & ~s is a pair of
// derivatives, so exploring it breadth first finds a shortest string that tells r from s.
#include <algorithm>
#include <brzo/language.hpp>

#include "api/access.hpp"
#include "charset/utf8.hpp"
#include "derive/lower.hpp"
#include "table/explorer.hpp"

namespace brzo {
namespace {
using table::ClassId;

// The member of a set that is easiest to read, after its rank among such.
std::pair<std::size_t, char32_t> plainest(const charset::CharSet& set) {
  constexpr std::array<charset::Range, 6> liked{
      {{'a', 'z'}, {'0', '9'}, {'A', 'Z'}, {' ', '~'}, {0xA1, 0x10FFFF}, {0, 0xA0}}};
  for (std::size_t rank = 0; rank < liked.size(); ++rank) {
    const charset::CharSet part = set & charset::CharSet(liked[rank].first, liked[rank].last);
    if (!part.empty()) return {rank, part.ranges()[0].first};
  }
  return {liked.size(), 0};
}

std::optional<std::string> shortest_member(const Expression& expression, std::size_t table_bytes) {
  const syntax::Tree tree = derive::lowerable(detail::Access::tree(expression));
  const std::span<const syntax::Tree> trees(&tree, 1);
  const derive::Symbols symbols(trees, expression.unicode());
  std::vector<std::pair<std::pair<std::size_t, char32_t>, ClassId>> letters;
  for (const charset::CharSet& members : symbols.alphabet().members()) {
    letters.emplace_back(plainest(members), static_cast<ClassId>(letters.size()));
  }
  std::ranges::sort(letters);

  table::Explorer explorer({.trees = trees, .symbols = &symbols}, table::Kind::whole, table_bytes);
  const table::Table& table = explorer.table();
  struct Visit {
    table::StateId state;
    std::uint32_t parent;
    char32_t character;
  };
  std::vector<Visit> visits{{table.start(symbols.side(symbols.end())), 0, 0}};
  std::vector<bool> seen(table.rows());
  seen[table.row(table.dead())] = seen[table.row(visits[0].state)] = true;
  for (std::uint32_t at = 0; at < visits.size(); ++at) {
    const table::StateId state = visits[at].state;
    if ((explorer.fill(state, symbols.end()) & table::flag::match) != 0) {
      std::u32string path;
      for (std::uint32_t back = at; back != 0; back = visits[back].parent) {
        path.push_back(visits[back].character);
      }
      std::string witness;
      for (std::size_t left = path.size(); left-- > 0;) {
        if (expression.unicode()) charset::append_utf8(witness, path[left]);
        if (!expression.unicode()) witness.push_back(static_cast<char>(path[left]));
      }
      return witness;
    }
    explorer.fill_row(state);
    explorer.check_budget("the search for a witness");
    seen.resize(table.rows());
    for (const auto& [letter, id] : letters) {
      const table::StateId next = table::target(table.cell(state, id));
      if (!seen[table.row(next)]) visits.push_back({next, at, letter.second});
      seen[table.row(next)] = true;
    }
  }
  return std::nullopt;
}

}  // namespace

Answer is_empty(const Expression& expression, std::size_t table_bytes) {
  std::optional<std::string> witness = shortest_member(expression, table_bytes);
  return {!witness, std::move(witness)};
}

Answer equivalent(const Expression& left, const Expression& right, std::size_t table_bytes) {
  return is_empty((left & ~right) | (right & ~left), table_bytes);
}

Answer is_subset(const Expression& left, const Expression& right, std::size_t table_bytes) {
  return is_empty(left & ~right, table_bytes);
}

Answer overlap(const Expression& left, const Expression& right, std::size_t table_bytes) {
  std::optional<std::string> witness = shortest_member(left & right, table_bytes);
  return {witness.has_value(), std::move(witness)};
}

}  // namespace brzo
