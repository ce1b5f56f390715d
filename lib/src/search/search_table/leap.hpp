// A leap is the bare loop: one jump of the prefilter, if there is one, and a short walk from there.
// It constructs nothing and keeps nothing, so it serves short texts, and long ones with rare hits.
#pragma once

#include "scan/reader.hpp"
#include "search/looks/answers.hpp"
#include "search/search_table/setting.hpp"

namespace brzo::search::search_table {

struct Leap {
  enum class Outcome : std::uint8_t {
    matched,
    passed,  // No match starts before `match.start`, which is `nowhere` if there is none at all.
    stuck,   // The same, but leaps get no farther: the walk is long, or met an unknown cell.
  };

  Outcome outcome;
  Match match;
  std::size_t furthest;  // Where the walk ended.
  std::size_t steps;     // Roughly what it cost.
};

// What a caller needs to know of a match.
enum class Want : std::uint8_t { any, end, start_and_end };

inline constexpr std::size_t longest_leap = 256;

// `horizon` and `open` are as Prefilter::next_factor has them. `answers` may be null if there is no
// lookaround.
[[gnu::always_inline]] inline Leap leap(const Setting& setting, const table::Table& table,
                                        std::string_view text, std::size_t from, Want want,
                                        Answers* answers, std::size_t horizon = nowhere,
                                        bool open = false) {
  namespace flag = table::flag;
  using enum Leap::Outcome;
  const std::uint8_t* const begin = charset::bytes_of(text);
  const std::uint8_t* const end = begin + text.size();
  const auto offset = [&](const std::uint8_t* place) {
    return static_cast<std::size_t>(place - begin);
  };
  const std::uint8_t* factor = end;
  if (setting.prefilter != nullptr) {
    const auto [found, gave_up] = setting.prefilter->next_factor(text, from, horizon, open);
    if (found == nowhere) return {passed, no_match, text.size(), 0};
    factor = begin + found;
    from = setting.boundary(text, from, setting.prefilter->reach_back(text, from, found));
    if (gave_up) return {stuck, {from, from, 0}, from, 8 * longest_leap};
  }

  const scan::Reader in(table, setting.first_wide);
  const std::uint8_t* at = begin + from;
  const std::uint8_t* start = at;
  const std::uint8_t* limit = at + std::min(text.size() - from, longest_leap);
  table::StateId state = in.start(begin, at);
  std::size_t skipped = 0;
  // The best match so far.
  table::Cell match_cell = 0;
  const std::uint8_t* match_end = at;
  std::uint32_t pattern = 0;
  const auto take = [&](table::Cell cell, table::Column column) {
    match_cell = cell;
    match_end = at;
    if (table.has_payloads()) pattern = table.payload(column, state);
  };
  const auto result = [&](Leap::Outcome outcome, std::size_t first, std::size_t last) {
    return Leap{outcome, {first, last, pattern}, offset(at), offset(at) - from - skipped};
  };

  table::Cell cell = 0;
  // Once every attempt from before the factor has failed, the prefilter knows better.
  while (at < limit && start <= factor) {
    scan::Symbol symbol = in.at(at, end);
    cell = table::cell_at(symbol.column, state);
    if ((cell & (flag::match | flag::stop | flag::loops)) != 0) {
      if (want == Want::any && (cell & flag::match) != 0) return result(matched, 0, 0);
      if ((cell & flag::loops) != 0) {
        const std::uint8_t* const first = at;
        in.skip(setting.kernels, state, begin, at, end, symbol);
        const std::ptrdiff_t gain = std::max<std::ptrdiff_t>(at - first - 4, 0);
        skipped += static_cast<std::size_t>(gain);
        limit += std::min(end - limit, gain);
      }
      if ((cell & flag::match) != 0) take(cell, symbol.column);
      if ((cell & flag::stop) != 0) {
        table::StateId answered = state;
        if (answers == nullptr || !table::is_question(cell) ||
            !answers->answer(table, cell, offset(at), answered))
          break;
        state = answered;
        cell = 0;
        continue;
      }
    }
    start = (cell & flag::start) != 0 ? at : start;
    state = table::target(cell);
    at += symbol.length;
  }
  if ((cell & flag::stop) == 0) {
    if (start > factor && !open) return result(passed, offset(start), 0);
    if (at < end || open)
      return result(start > factor && at < end ? passed : stuck, offset(start), 0);
    cell = table::cell_at(table.end_column(), state);
    if ((cell & flag::match) != 0) take(cell, table.end_column());
  }
  if (table::is_undecided(cell)) return result(stuck, offset(start), 0);
  if (match_cell == 0) return result(passed, nowhere, 0);
  const std::size_t last = offset(match_end);
  if (table::is_empty_match(match_cell)) return result(matched, last, last);
  // Only a forged table can put the leading attempt after the match.
  const std::size_t floor = std::min(offset(start), last);
  const bool looks_back = (match_cell & flag::start_unknown) != 0 && want == Want::start_and_end;
  return result(matched,
                looks_back ? setting.find_start(text, floor, last, nowhere, answers) : floor, last);
}

}  // namespace brzo::search::search_table
