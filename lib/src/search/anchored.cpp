// The match that starts at one place.
#include "search/anchored.hpp"

namespace brzo::search {

Match walk_growing(const table::Tables& tables, std::string_view text, std::size_t start,
                   bool any_will_do) {
  namespace flag = table::flag;
  table::Lease lease = tables.growing(table::Kind::anchored);
  const scan::Reader in(lease.table(), tables.first_wide());
  table::StateId state = in.start(charset::bytes_of(text), charset::bytes_of(text) + start);
  Match match = no_match;
  for (std::size_t at = start;;) {
    const auto [id, length] = in.class_at(text, at);
    const table::Cell cell = lease.step(state, id);
    if ((cell & flag::match) != 0) match = {start, at, lease.table().payload(state, id)};
    if ((cell & (any_will_do ? flag::stop | flag::match : flag::stop)) != 0) return match;
    state = table::target(cell);
    at += length;
  }
}

Match match_at(const plan::Analysis& analysis, std::string_view text, std::size_t start) {
  const table::Tables& tables = analysis.tables();
  const table::Table* const table = anchored_table(analysis);
  if (table == nullptr) return walk_growing(tables, text, start, false);
  return walk_anchored<false>(analysis.kernels(), *table, tables.first_wide(), text, start);
}

}  // namespace brzo::search
