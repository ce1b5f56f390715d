// All the matches in the rows of a chunk.
//
// A search for each row would spend its time setting up. So the rows that may match are copied into
// a block, with a *separator* after each: `a1`, `22` and `b` become `a1·22·b·`. That is a byte that
// no part of the pattern matches, so the matches of the block are just those of its rows.
#pragma once

#include "api/column.hpp"
#include "arrow_input.hpp"

namespace brzo::python {

// Nothing if the patterns match every byte, or can tell one from the end of a text, as `$` can.
std::optional<char> separator_for(const Regex& regex);

// A row, as it lies in the text that is searched.
struct Row {
  std::size_t number, start, end;
};

// Calls `search(text, readable, rows)` for each block, and for each row that goes alone. Null rows
// are left out. The bytes from the text's end to `readable` may be read.
template <class Search>
void search_blocks(const Regex& regex, std::optional<char> separator, const Chunk& chunk,
                   Search search) {
  constexpr std::size_t block_bytes = 64 << 10, long_row = 4 << 10;  // Judged.
  Bytes block(separator ? block_bytes + long_row : 0);
  std::vector<Row> rows;
  const auto flush = [&] {
    if (rows.empty()) return;
    search(block.view().substr(0, block.size() - 1), block.readable(), std::span<const Row>(rows));
    block.clear();
    rows.clear();
  };
  detail::visit_candidate_rows(
      regex, chunk.column(), search::Want::count, [&](const search::Candidate& each) {
        if (!chunk.valid()[each.row]) return;
        if (!separator || each.text.size() >= long_row) {
          flush();
          const Row alone{each.row, 0, each.text.size()};
          return search(each.text, chunk.readable(each.text), std::span(&alone, 1));
        }
        rows.push_back({each.row, block.size(), block.size() + each.text.size()});
        block.append(each.text, chunk.readable(each.text));
        *block.extend(1) = *separator;
        if (block.size() >= block_bytes) flush();
      });
  flush();
}

}  // namespace brzo::python
