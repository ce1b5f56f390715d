// The iterators of matches, captures and tokens are forward iterators.
#include <ranges>

#include "support/check.hpp"

namespace brzo::test {
namespace {

static_assert(std::ranges::forward_range<MatchRange>);
static_assert(std::ranges::forward_range<CapturesRange>);
static_assert(std::ranges::forward_range<decltype(std::declval<Tokenizer>().tokens(""))>);

// The range has an element at each of `size` offsets, which `offset_of` reads.
template <class Range, class OffsetOf>
void check_copies(const Range& range, std::size_t size, OffsetOf offset_of) {
  for (const std::size_t taken : {0, 1, 3, 4, 5, 100, 260, 4000}) {
    INFO("after ", taken);
    auto original = std::ranges::next(range.begin(), static_cast<std::ptrdiff_t>(taken));
    auto copy = original;
    CHECK(copy == original);
    CHECK(std::ranges::distance(copy, range.end()) == size - taken);
    CHECK(offset_of(*original++) == taken);
    CHECK(copy != original);
    // Each in turn runs ahead of the other.
    for (std::size_t at = taken + 1; at + 300 < size; at += 300) {
      REQUIRE(offset_of(*original) == at);
      REQUIRE(offset_of(*copy) == at - 1);
      std::ranges::advance(at % 2 == 0 ? original : copy, 300);
      std::ranges::advance(at % 2 == 0 ? copy : original, 300);
    }
  }
}

TEST_CASE("a copy of an iterator moves independently") {
  const std::string text(5000, 'a');
  check_copies(Regex("a").find_all(text), text.size(),
               [](const Match& match) { return match.start; });
  check_copies(Regex("(a)\\B|(a)").captures_all(text), text.size(),
               [](const Captures& each) { return each[0]->start; });
  const std::vector<Tokenizer::Rule> rules{{"a", "a"}};
  check_copies(Tokenizer(rules).tokens(text), text.size(),
               [](const auto& token) { return token.start; });
}

}  // namespace
}  // namespace brzo::test
