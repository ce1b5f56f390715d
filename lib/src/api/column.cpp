// Checking a column's offsets, and the calls that give a bit for each row.
#include "api/column.hpp"

#include <stdexcept>

namespace brzo {
namespace {

// Returns the number of rows.
template <class Offset>
std::size_t check_offsets(std::string_view buffer, std::span<const Offset> offsets) {
  if (offsets.empty()) return 0;
  // With no early exit, this loop is compiled to vector instructions.
  Offset signs = offsets[0];
  for (std::size_t at = 1; at < offsets.size(); ++at) {
    using Bits = std::make_unsigned_t<Offset>;
    signs |= offsets[at] | static_cast<Offset>(Bits(offsets[at]) - Bits(offsets[at - 1]));
  }
  if (signs >= 0 && static_cast<std::uint64_t>(offsets.back()) <= buffer.size())
    return offsets.size() - 1;
  const auto fall = std::ranges::is_sorted_until(offsets);
  const std::size_t at = offsets[0] < 0          ? 0
                         : fall != offsets.end() ? static_cast<std::size_t>(fall - offsets.begin())
                                                 : offsets.size() - 1;
  throw std::invalid_argument(
      "offset number " + std::to_string(at) + " of a column is " + std::to_string(offsets[at]) +
      (offsets[at] < 0 ? ", which is negative"
       : fall != offsets.end()
           ? ", but the one before it is " + std::to_string(offsets[at - 1])
           : ", but its buffer has " + std::to_string(buffer.size()) + " bytes"));
}

// `test(candidate)` gives its bit.
template <class Test>
void write_bits(const Regex& regex, const Column& column, std::span<std::uint8_t> bits, Test test) {
  const std::size_t bytes = (column.size() + 7) / 8;
  if (bits.size() < bytes) {
    throw std::invalid_argument("the bits of " + std::to_string(column.size()) + " rows take " +
                                std::to_string(bytes) + " bytes, but there is room for " +
                                std::to_string(bits.size()));
  }
  std::fill_n(bits.begin(), bytes, 0);
  detail::visit_candidate_rows(
      regex, column, search::Want::any, [&](const search::Candidate& each) {
        bits[each.row / 8] |= static_cast<std::uint8_t>((test(each) ? 1U : 0U) << each.row % 8);
      });
}

}  // namespace

Column::Column(std::string_view buffer, std::span<const std::int32_t> offsets)
    : size_(check_offsets(buffer, offsets)), buffer_(buffer), narrow_(offsets) {}

Column::Column(std::string_view buffer, std::span<const std::int64_t> offsets)
    : size_(check_offsets(buffer, offsets)), buffer_(buffer), wide_(offsets) {}

void contains(const Regex& regex, const Column& column, std::span<std::uint8_t> bits) {
  const search::Compiled& compiled = *detail::Access::shared(regex);
  write_bits(regex, column, bits,
             [&](const search::Candidate& each) { return each.has_match(compiled); });
}

void full_match(const Regex& regex, const Column& column, std::span<std::uint8_t> bits) {
  const search::Compiled& compiled = *detail::Access::shared(regex);
  const scan::SmallTable* const table =
      compiled.walks_whole_table() ? compiled.analysis().small_table() : nullptr;
  write_bits(regex, column, bits, [&](const search::Candidate& each) {
    if (table != nullptr && each.text.size() <= tuning::short_text) {
      if (const std::optional<bool> known = table->full_match(each.text)) return *known;
    }
    return compiled.full_match(each.text);
  });
}

}  // namespace brzo
