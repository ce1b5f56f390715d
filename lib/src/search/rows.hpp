// Finds the rows of a column that may hold a match.
//
// The rows `curl`, `Fire` and `fox Firefox` lie in one buffer as `curlFirefox Firefox`. A search
// for `Firefox` runs the prefilter over all of that. Its first hit starts in the second row, which
// is then searched as a text of its own, in vain. The prefilter goes on from the third row.
//
// Each hit uses up a row, and no row is searched twice, so this is as linear as those searches.
#pragma once

#include "search/driver.hpp"

namespace brzo::search {

// A row that may hold a match.
struct Candidate {
  // Where a search for a match may start; `nowhere` if the gate rejects the row.
  [[gnu::always_inline]] std::size_t start(const Compiled& regex) const {
    if (prefilter == nullptr) return passes_gate(regex, text, 0) ? 0 : nowhere;
    const std::size_t at =
        prefilter->reach_back(text, 0, std::min(hit + prefilter->lead(), text.size()));
    return regex.options().unicode && at < text.size() ? charset::unit_start(text, 0, at) : at;
  }
  [[gnu::always_inline]] bool has_match(const Compiled& regex) const {
    if (is_sure) return true;
    const std::size_t from = start(regex);
    Call call;
    return from != nowhere &&
           regex.first_turn(Want::any, text.size() - from)(regex, text, from, call) > 0;
  }

  std::size_t row;
  std::string_view text;
  const plan::Prefilter* prefilter =
      nullptr;  // If one found it; then these two are of its first hit.
  std::size_t hit = 0;
  bool is_sure = false;  // That is a match.
};

// Calls `visit(candidate)` in order, for each row that holds a match and for some others. The
// caller wants `any` match, the `groups` of the first, or to `count` all, with no use of `start`.
template <class Visit>
void visit_candidate_rows(const Compiled& /*regex*/, std::span<const std::string_view> rows,
                          Want /*want*/, Visit visit) {
  for (std::size_t row = 0; row < rows.size(); ++row) visit(Candidate{row, rows[row]});
}

// The first row from `row` on that ends after `at`. There must be one.
template <class Offset>
std::size_t row_holding(std::span<const Offset> offsets, std::size_t row, std::size_t at) {
  constexpr std::size_t stride = 16;
  const auto ends_by = [&](std::size_t each) {
    return offsets[each + 1] <= static_cast<Offset>(at);
  };
  while (row + stride < offsets.size() && ends_by(row + stride - 1)) row += stride;
  if (row + stride >= offsets.size()) {
    while (ends_by(row)) ++row;
    return row;
  }
  // Counting takes no branch, where the place would be a guess.
  unsigned before = 0;
  for (std::size_t each = 0; each < stride; ++each) before += ends_by(row + each) ? 1 : 0;
  return row + before;
}

template <class Offset, class Visit>
void visit_candidate_rows(const Compiled& regex, std::string_view buffer,
                          std::span<const Offset> offsets, Want want, Visit visit) {
  const std::size_t rows = offsets.size() - 1;
  const auto start = [&](std::size_t row) { return static_cast<std::size_t>(offsets[row]); };
  const auto text = [&](std::size_t row) {
    return std::string_view(buffer.data() + start(row), start(row + 1) - start(row));
  };
  std::size_t row = 0;
  const auto visit_all_before = [&](std::size_t limit) {
    for (; row < rows && start(row) < limit; ++row) visit(Candidate{row, text(row)});
  };
  // The test of one end of each row is quicker than reading the buffer.
  const plan::Gate& gate = regex.plan().gate;
  if (gate.edge_bytes && gate.prefilter == nullptr) return visit_all_before(nowhere);
  const plan::Prefilter& prefilter = regex.analysis().row_prefilter(want != Want::groups);
  if (!prefilter.on()) return visit_all_before(nowhere);

  const unsigned shrink = regex.analysis().tuning().shrink;
  const std::uint8_t* const bytes = charset::bytes_of(buffer);
  scan::HitList list(shrink);
  tuning::Backoff backoff;
  while (row < rows) {
    const std::uint8_t* const from = bytes + start(row);
    const scan::Hit hit = prefilter.find(from, bytes + start(rows), &list);
    if (hit.at == nullptr || hit.at >= bytes + start(rows)) return;
    const auto at = static_cast<std::size_t>(hit.at - bytes);
    const std::size_t first = std::exchange(row, row_holding(offsets, row, at));
    const bool is_sure = prefilter.exact() && hit.buckets != 0 &&
                         at + prefilter.winner(hit.buckets).length <= start(row + 1);
    visit(Candidate{row, text(row), &prefilter, at - start(row), is_sure});
    const bool helps_row = want != Want::count &&
                           (is_sure || (at - start(row) >= tuning::short_text && !gate.edge_bytes));
    const std::size_t saved = row++ - first + (helps_row ? 1 : 0);
    if (const std::size_t pause = backoff.charge(tuning::row_terms, 1, saved, shrink))
      visit_all_before(start(row) + pause);
  }
}

}  // namespace brzo::search
