// The match that starts at one place.
#include "search/anchored.hpp"

#include "search/looks/answers.hpp"

namespace brzo::search {

Match walk_slowly(const plan::Analysis& analysis, std::string_view text, std::size_t start,
                  bool any_will_do) {
  namespace flag = table::flag;
  table::Lease lease = lease_anchored(analysis);
  const scan::Reader in(lease.table(), analysis.tables().first_wide());
  const std::uint8_t* const begin = charset::bytes_of(text);
  const std::uint8_t* const end = begin + text.size();
  Answers answers(analysis, text);
  table::StateId state = in.start(begin, begin + start);
  Match match = no_match;
  for (const std::uint8_t* at = begin + start;;) {
    scan::Symbol symbol = at < end ? in.at(at, end) : scan::Symbol{lease.table().end_column(), 0};
    table::Cell cell = table::cell_at(symbol.column, state);
    if (table::is_undecided(cell)) {
      const table::ClassId id = in.class_of(symbol.column);
      table::StateId own = state;
      cell = answers.step(lease, own, id, static_cast<std::size_t>(at - begin));
      state = own;
      symbol.column = lease.table().column(id);
    }
    if ((cell & flag::loops) != 0) in.skip(analysis.kernels(), state, begin, at, end, symbol);
    if ((cell & flag::match) != 0)
      match = {start, static_cast<std::size_t>(at - begin),
               lease.table().has_payloads() ? lease.table().payload(symbol.column, state) : 0};
    if ((cell & (any_will_do ? flag::stop | flag::match : flag::stop)) != 0) return match;
    state = table::target(cell);
    at += symbol.length;
  }
}

Match match_at(const plan::Analysis& analysis, std::string_view text, std::size_t start) {
  const table::Tables& tables = analysis.tables();
  const table::Table* const table = anchored_table(analysis);
  if (table == nullptr || table->asks) return walk_slowly(analysis, text, start, false);
  return walk_anchored<false>(analysis.kernels(), *table, tables.first_wide(), text, start);
}

}  // namespace brzo::search
