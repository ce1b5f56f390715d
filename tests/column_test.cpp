// Columns: each row gets the answer that it would get alone, whatever lies beside it.
#include <stdexcept>

#include "support/check.hpp"
#include "support/fenced.hpp"
#include "tuning/reads.hpp"

namespace brzo::test {
namespace {

// As a string of 0 and 1, with the bits that are left over in the last byte.
std::string bits_of(decltype(&contains) call, const Regex& regex, const Column& column) {
  std::vector<std::uint8_t> bytes((column.size() + 7) / 8, 0xFF);
  call(regex, column, bytes);
  std::string bits;
  for (std::size_t at = 0; at < 8 * bytes.size(); ++at)
    bits += (bytes[at / 8] >> at % 8 & 1) != 0 ? '1' : '0';
  return bits;
}

// The text is cut anywhere, so that matches and characters lie across the ends of rows.
Fault check_rows(const Case& subject) {
  static Fenced fenced(1 << 16);
  const std::string_view buffer = fenced.at_back(subject.text);
  Random random(buffer.size());
  const std::size_t longest = random.pick<std::size_t>({3, 12, 40, 300});
  std::vector<std::int32_t> narrow{static_cast<std::int32_t>(random.skewed(buffer.size() / 8))};
  std::vector<std::string_view> rows;
  Case plain = subject;
  plain.tuning = plan::Tuning::plain();
  const Regex regex = subject.compile();
  const Regex alone = plain.compile();
  const Oracle oracle = Oracle::many(subject.patterns, subject.options, 20'000);
  std::string some;
  std::string whole;
  while (static_cast<std::size_t>(narrow.back()) < buffer.size()) {
    const std::string_view row =
        buffer.substr(static_cast<std::size_t>(narrow.back()), random.below(longest));
    rows.push_back(row);
    narrow.push_back(narrow.back() + static_cast<std::int32_t>(row.size()));
    const auto found = rows.size() % 8 != 0
                           ? std::nullopt
                           : within_limits([&] { return oracle.find(row).has_value(); });
    some += found.value_or(alone.contains(row)) ? '1' : '0';
    whole += alone.full_match(row) ? '1' : '0';
  }
  some.resize((rows.size() + 7) / 8 * 8, '0');
  whole.resize(some.size(), '0');
  const std::vector<std::int64_t> wide(narrow.begin(), narrow.end());
  Fault fault;
  for (const Column& column : {Column(buffer, narrow), Column(buffer, wide), Column(rows)}) {
    fault += unless_equal("contains", bits_of(contains, regex, column), some) +
             unless_equal("full_match", bits_of(full_match, regex, column), whole);
  }
  return fault;
}

TEST_CASE("each row of a random column has the answer that it has alone") {
  check_property(
      1500,
      [](Random& random) {
        Case subject = random.percent(10)   ? construct_case(random, 300)
                       : random.percent(10) ? rule_set(random, random.between(2, 40))
                                            : random_case(random, random_options(random), 300);
        subject.text = random_text(random, subject, random.skewed(8000));
        if (random.percent(50)) retune(random, subject);
        return subject;
      },
      check_rows);
}

TEST_CASE("a row ends where the next begins, for anchors, lookarounds and literals") {
  const std::vector<std::int32_t> offsets{0, 2, 3, 3, 5, 7};  // ax, b, nothing, xa and bx.
  const Column column("axbxabx", offsets);
  const std::pair<const char*, const char*> cases[] = {
      {"(?m)x$", "10001000"}, {"x\\b", "10001000"},    {"x(?![ab])", "10001000"},
      {"xb|ab", "00000000"},  {"(?<=x)b", "00000000"}, {"x(?=b)", "00000000"},
      {"^b", "01001000"},     {"^$", "00100000"},      {"axb|a", "10010000"}};
  for (const auto& [pattern, bits] : cases)
    CHECK_MESSAGE(bits_of(contains, Regex(pattern), column) == bits, std::string(pattern));
}

TEST_CASE("a column refuses offsets that fall or lie outside its buffer, and names them") {
  const auto made = [](std::vector<std::int64_t> offsets) {
    return Column("abcd", offsets).size();
  };
  CHECK(made({}) == 0);
  CHECK(made({4}) == 0);
  CHECK(made({1, 1, 4}) == 2);
  CHECK_THROWS_WITH_AS(made({0, 3, 2, 4}),
                       "offset number 2 of a column is 2, but the one before it is 3",
                       std::invalid_argument);
  CHECK_THROWS_WITH_AS(made({-1, 2}), "offset number 0 of a column is -1, which is negative",
                       std::invalid_argument);
  CHECK_THROWS_WITH_AS(made({0, 5}), "offset number 1 of a column is 5, but its buffer has 4 bytes",
                       std::invalid_argument);
  CHECK_THROWS_AS(made({0, INT64_MAX, INT64_MIN, -1, 4}), std::invalid_argument);

  const std::vector<std::string_view> rows(9);
  std::uint8_t bits[1] = {7};
  CHECK_THROWS_AS(contains(Regex("a"), Column(rows), bits), std::invalid_argument);
  CHECK(bits[0] == 7);
}

TEST_CASE("a column is read a few times at most, however many rows are candidates" *
          doctest::skip(!checked_build)) {
  for (const std::string piece : {"Fire", "foxFire", "Firefox", "Firefox 1"}) {
    const std::string buffer = repeated(piece, 20'000);
    std::vector<std::int32_t> offsets;
    for (std::size_t at = 0; at <= buffer.size(); at += piece.size())
      offsets.push_back(static_cast<std::int32_t>(at));
    for (const char* pattern : {"Firefox", "Firefox \\d+\\b", "(?s).*Firefox.*z"}) {
      const Regex regex(pattern);
      const std::size_t before = tuning::bytes_read();
      bits_of(contains, regex, Column(buffer, offsets));
      CHECK(tuning::bytes_read() - before < 8 * buffer.size());
    }
  }
}

}  // namespace
}  // namespace brzo::test
