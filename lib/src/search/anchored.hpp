// The walks of the anchored table: the match that starts at one place.
#pragma once

#include "plan/analysis.hpp"
#include "scan/reader.hpp"
#include "search/run.hpp"

namespace brzo::search {

// `no_match` if there is none. If `AnyWillDo`, the end and the pattern may be wrong.
template <bool AnyWillDo>
[[gnu::always_inline]] inline Match walk_anchored(const scan::Kernels& kernels,
                                                  const table::Table& table, unsigned first_wide,
                                                  std::string_view text, std::size_t start) {
  namespace flag = table::flag;
  const scan::Reader in(table, first_wide);
  const std::uint8_t* const begin = charset::bytes_of(text);
  const std::uint8_t* const end = begin + text.size();
  table::StateId state = in.start(begin, begin + start);
  Match match = no_match;
  const auto take = [&](const std::uint8_t* last, table::Column column) {
    match = {start, static_cast<std::size_t>(last - begin),
             table.has_payloads() ? table.payload(column, state) : 0};
  };
  const std::uint8_t* at = begin + start;
  in.pass_chain<1>(state, at, end);
  while (at < end) {
    scan::Symbol symbol = in.at(at, end);
    const table::Cell cell = table::cell_at(symbol.column, state);
    at += symbol.length;
    // With no flags, the cell is the next state as it stands.
    if ((cell & flag::all) == 0) [[likely]] {
      state = static_cast<table::StateId>(cell);
      continue;
    }
    at -= symbol.length;
    if (AnyWillDo && (cell & flag::match) != 0) return {start, start, 0};
    if ((cell & flag::loops) != 0) in.skip(kernels, state, begin, at, end, symbol);
    if ((cell & flag::match) != 0) take(at, symbol.column);
    if ((cell & flag::stop) != 0) return match;
    state = table::target(cell);
    at += symbol.length;
  }
  if ((table::cell_at(table.end_column(), state) & flag::match) != 0) take(end, table.end_column());
  return match;
}

// The same over a table that grows, or that has questions.
Match walk_slowly(const plan::Analysis& analysis, std::string_view text, std::size_t start,
                  bool any_will_do);

// The finished anchored table, or null. Under `require_full_table` only compiling may fail for want
// of room, so there a table that compiling did not need grows.
inline const table::Table* anchored_table(const plan::Analysis& analysis) {
  const table::Tables& tables = analysis.tables();
  return tables.settled(table::Kind::anchored) || !analysis.options().require_full_table
             ? tables.finished(table::Kind::anchored)
             : nullptr;
}

// That table, or else one that grows.
inline table::Lease lease_anchored(const plan::Analysis& analysis) {
  const table::Table* const finished = anchored_table(analysis);
  return finished != nullptr ? table::Lease(*finished)
                             : analysis.tables().growing(table::Kind::anchored);
}

// The match that starts at a boundary between characters, or `no_match`, whatever the strategy.
// A tokenizer's is the longest, and is empty only if there is no token.
Match match_at(const plan::Analysis& analysis, std::string_view text, std::size_t start);

}  // namespace brzo::search
