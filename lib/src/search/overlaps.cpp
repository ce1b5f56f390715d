// The walk, which ends early once every pattern has matched.
#include "search/overlaps.hpp"

#include <algorithm>

#include "plan/plan.hpp"
#include "scan/reader.hpp"
#include "search/looks/answers.hpp"

namespace brzo::search {
namespace flag = table::flag;

bool overlaps_fit(const plan::Analysis& analysis) {
  const plan::Facts& facts = analysis.facts();
  const bool is_hopeless = plan::explodes(facts.search_growth) || facts.positions() > 2000 ||
                           analysis.tuning().no_table_fits;
  const std::size_t most_rows =
      is_hopeless ? 0 : 2 * static_cast<std::size_t>(facts.positions()) + 200;
  return analysis.tables().finished(table::Kind::overlaps, most_rows) != nullptr;
}

std::vector<std::size_t> overlapping_patterns(const plan::Analysis& analysis,
                                              std::string_view text) {
  table::Lease lease = analysis.tables().lease(table::Kind::overlaps);
  const table::Table& table = lease.table();
  const scan::Reader in(table, analysis.tables().first_wide());
  const std::uint8_t* const end = charset::bytes_of(text) + text.size();
  boost::container::small_vector<bool, 256> seen(analysis.pattern_count());
  std::vector<std::size_t> patterns;
  Answers answers(analysis, text);
  table::StateId state = table.start(table::Side::edge);
  for (const std::uint8_t* at = charset::bytes_of(text); patterns.size() < seen.size();) {
    const scan::Symbol symbol = at < end ? in.at(at, end) : scan::Symbol{table.end_column(), 0};
    table::Cell cell = table::cell_at(symbol.column, state);
    if ((cell & (flag::match | flag::stop)) != 0) {
      const table::ClassId id = in.class_of(symbol.column);
      cell = answers.step(lease, state, id, static_cast<std::size_t>(at - charset::bytes_of(text)));
      for (const std::uint32_t pattern : table.lists[table.payload(state, id)]) {
        if (!std::exchange(seen[pattern], true)) patterns.push_back(pattern);
      }
      if ((cell & flag::stop) != 0) break;
    }
    state = table::target(cell);
    at += symbol.length;
  }
  std::ranges::sort(patterns);
  return patterns;
}

}  // namespace brzo::search
