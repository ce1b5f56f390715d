// The engine for one class with a long count, as in `\w{40,}` or `(?s).{1,16000}`. A table
// would have a state for each round; this finds a run of the class by vector, and counts its
// characters.
#include <cstring>

#include "search/engines/engines.hpp"
#include "search/first_turn.hpp"
#include "table/loops.hpp"

namespace brzo::search {
namespace {

// The characters in some valid UTF-8.
std::size_t characters_in(const std::uint8_t* at, const std::uint8_t* end) {
  constexpr std::uint64_t each_byte = 0x0101010101010101;
  auto count = static_cast<std::size_t>(end - at);
  for (; end - at >= 8; at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    count -= (word >> 7 & ~(word >> 6) & each_byte) * each_byte >> 56;
  }
  for (; at < end; ++at) count -= charset::is_continuation(*at) ? 1 : 0;
  return count;
}

class Counter final : public Prepared {
 public:
  explicit Counter(const Analysis& analysis)
      : analysis_(analysis),
        alphabet_(analysis.tables().symbols().alphabet()),
        first_wide_(analysis.tables().first_wide()) {
    const syntax::Tree& tree = analysis.trees()[0];
    const syntax::Node& count = *plan::lone_count(tree);
    const syntax::Node& body = tree[tree.child(count)];
    min_ = count.min;
    max_ = count.lazy && !analysis.longest() ? count.min
           : count.max == syntax::unbounded  ? nowhere
                                             : count.max;
    member_ = alphabet_.class_of(tree.set(body).ranges()[0].first);
    exits_ = table::exits_of(charset::CharSet::all(tree.unicode) - tree.set(body), first_wide_);
  }

  // The first match from `at` on. If there is none up to `last_start`, `at` moves past that.
  Match next_match(std::string_view text, std::size_t& at, std::size_t last_start) const {
    while (at <= last_start && text.size() - at >= min_) {
      // A match from here holds the characters before `at + min_`. If one is no member, none from
      // before it can match either.
      const std::size_t sure = wide() ? charset::next_boundary(text, at + min_) : at + min_;
      if (const std::size_t gap = last_gap(text, at, sure); gap != nowhere) {
        at = gap;
        continue;
      }
      const auto [end, count] = run_from(text, at);
      if (count >= min_) return {at, end, 0};
      // The character that ended the run is no member.
      at = end == text.size() ? end : after_character(text, end, wide());
    }
    if (text.size() - at < min_) at = nowhere;
    return no_match;
  }

  std::optional<bool> full_match(std::string_view text) const override {
    const bool is_lazy = plan::lone_count(analysis_.trees()[0])->lazy;
    if (is_lazy) return std::nullopt;
    const auto [end, count] = run_from(text, 0);
    return end == text.size() && count >= min_;
  }

 private:
  bool wide() const { return first_wide_ == 0x80; }
  bool holds(char32_t character) const { return alphabet_.class_of(character) == member_; }

  // The end of the last character that is no member, among the last few before `end`.
  std::size_t last_gap(std::string_view text, std::size_t floor, std::size_t end) const {
    for (int tries = 0; tries < 16 && end > floor; ++tries) {
      const charset::Decoded unit = wide() ? charset::decode_before(text, end)
                                           : charset::Decoded{charset::bytes_of(text)[end - 1], 1};
      if (!holds(unit.character)) return end;
      end -= unit.length;
    }
    return nowhere;
  }

  // The end of the members from `start` on, of which it takes up to `max_`, and their number.
  std::pair<std::size_t, std::size_t> run_from(std::string_view text, std::size_t start) const {
    const std::uint8_t* const begin = charset::bytes_of(text);
    const std::uint8_t* const end = begin + text.size();
    const std::uint8_t* at = begin + start;
    std::size_t count = 0;
    for (bool by_vector = true; at < end && count < max_; ++count) {
      if (by_vector) {
        const std::uint8_t* const limit =
            at + std::min(static_cast<std::size_t>(end - at), max_ - count);
        const std::uint8_t* const exit = analysis_.kernels().find_exit(
            reinterpret_cast<const std::uint8_t*>(&exits_), begin, at, limit);
        count += wide() ? characters_in(at, exit) : static_cast<std::size_t>(exit - at);
        at = exit;
        if (at == end || count == max_) break;
      }
      const charset::Decoded unit = wide() ? charset::decode(at, end) : charset::Decoded{*at, 1};
      if (!holds(unit.character)) break;
      at += unit.length;
      by_vector = unit.character < 0x80 || exits_.beyond != table::Beyond::exits;
    }
    tuning::count_reads(at - begin - start);
    return {static_cast<std::size_t>(at - begin), count};
  }

  const Analysis& analysis_;
  const charset::Alphabet& alphabet_;
  unsigned first_wide_;
  std::size_t min_, max_;
  charset::ClassId member_;
  table::Exits exits_;
};

}  // namespace

Outcome run_counter(Search& search, Sink& sink) {
  const auto& counter = search.regex.prepared<Counter>();
  while (search.goes_on(sink)) {
    const Match match = counter.next_match(search.text, search.frontier, sink.last_start);
    if (match.start == nowhere) break;
    search.emit(sink, match);
    search.ledger.reach(match.end);
  }
  return {};
}

constinit const FirstTurns counter_first_turns = first_turns<run_counter>;

std::unique_ptr<Prepared> prepare_counter(const Analysis& analysis) {
  return std::make_unique<Counter>(analysis);
}

}  // namespace brzo::search
