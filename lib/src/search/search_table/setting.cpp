// Gathering the setting, and finding a match's start.
#include "search/search_table/setting.hpp"

#include "search/reverse.hpp"

namespace brzo::search::search_table {

Setting::Setting(const plan::Analysis& own)
    : analysis(own),
      tables(own.tables()),
      kernels(own.kernels()),
      prefilter(!own.facts().at_start && own.prefilter().on() ? &own.prefilter() : nullptr),
      skipped(own.tokens() ? own.recipe().skipped->data() : nullptr),
      first_wide(tables.first_wide()),
      least(own.facts().match.least),
      most(own.facts().match.most),
      looks(own.facts().looks),
      tokens(own.tokens()),
      nullable(least == 0 && !tokens),
      anchored(tokens || own.facts().at_start) {}

std::size_t Setting::find_start(std::string_view text, std::size_t floor, std::size_t end,
                                std::size_t last_end, Answers* answers) const {
  if (anchored) return floor;
  if (least == most) return end - std::min(end - floor, least);
  if (floor == end) return end;
  // An empty match that was passed over has outranked the other paths from its place, which the
  // reverse table cannot know. If one of them had won, the search table would have told its start.
  if (nullable && floor == last_end) ++floor;
  table::Lease lease = tables.lease(table::Kind::reverse);
  // Only a forged table has a match with no start.
  return std::min(end, walk_back<false>(lease, first_wide, text, floor, end, answers).offset);
}

}  // namespace brzo::search::search_table
