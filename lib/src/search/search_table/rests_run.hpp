// The last resort, for a search table that keeps refilling: the search steps each live rest itself.
// As the walk does, it follows the rests that are known to fail too, so that iteration stays
// linear.
#pragma once

#include "search/looks/answers.hpp"
#include "search/search_table/setting.hpp"
#include "table/rest_set.hpp"

namespace brzo::search::search_table {

class RestsRun final : public OpenRun {
 public:
  RestsRun(const Setting& setting, std::string_view text, const Progress& from, bool open);

  void next(Sink& sink) override;
  void set_text(std::string_view text, std::size_t dropped, bool open) override;
  void narrow(bool) override {}

 private:
  using Member = table::RestSet::Member;
  static constexpr std::size_t failed = nowhere;  // The start of a member that is known to fail.

  bool step(table::ClassId symbol);
  void settle(Sink& sink);

  const Setting& setting_;
  bool longest_, open_;
  Answers own_answers_;
  table::Lease lease_;
  table::RestSet set_{lease_};
  std::size_t at_;
  Match pending_ = no_match;
  // The members just after the last match. If it is final they fail, and rejoin at `failed_at_`.
  std::vector<Member> after_match_;
  std::size_t failed_at_ = nowhere;
};

}  // namespace brzo::search::search_table
