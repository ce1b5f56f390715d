// The engine for one long string. A prefilter finds its rarest part, and the method of Knuth,
// Morris and Pratt compares the whole, so a string that overlaps itself costs no more than any
// other.
#include <cmath>

#include "search/engines/engines.hpp"

namespace brzo::search {
namespace {
constexpr std::size_t part_size = scan::max_sequence;

// Where the rarest part starts. A byte counts once, since a text may well hold a run of it.
std::size_t rarest_part(std::string_view literal) {
  std::array<std::size_t, 256> counts{};
  const auto change = [&](char each, bool enters) {
    const auto byte = static_cast<std::uint8_t>(each);
    const std::size_t others = enters ? counts[byte]++ : --counts[byte];
    return others == 0 ? std::lround(-std::log2(charset::chance_of(byte))) : 0;
  };
  std::size_t best = 0;
  for (long rarity = 0, most = 0; const char& each : literal) {
    const auto end = static_cast<std::size_t>(&each - literal.data()) + 1;
    rarity += change(each, true);
    if (end > part_size) rarity -= change(literal[end - part_size - 1], false);
    if (end < part_size || rarity <= most) continue;
    most = rarity;
    best = end - part_size;
  }
  return best;
}

class LongLiteral final : public Prepared {
 public:
  LongLiteral(const Analysis& analysis, std::string text)
      : literal(std::move(text)),
        part_offset(rarest_part(literal)),
        part(scan::sequences_of(std::array{std::string_view(literal).substr(part_offset)}, false),
             analysis.kernels()),
        borders(literal.size() + 1) {
    for (std::size_t size = 2; size <= literal.size(); ++size) {
      borders[size] = static_cast<std::uint32_t>(extended(borders[size - 1], literal[size - 1]));
    }
  }

  // The longest prefix of the literal that a prefix of this size, and then the byte, end with.
  std::size_t extended(std::size_t size, char byte) const {
    while (size > 0 && literal[size] != byte) size = borders[size];
    return literal[size] == byte ? size + 1 : 0;
  }

  std::optional<bool> full_match(std::string_view text) const override { return text == literal; }
  std::string describe() const override {
    return "prefilter: its part at " + std::to_string(part_offset) + ", found by " +
           part.describe() + "\n";
  }

  const std::string literal;
  const std::size_t part_offset;
  const scan::BucketFilter part;
  std::vector<std::uint32_t>
      borders;  // For each prefix, the longest shorter one that it ends with.
};

class LongSearch final : public EngineMemory {
 public:
  explicit LongSearch(Search& search)
      : search_(search), own_(search.regex.prepared<LongLiteral>()) {}

  Outcome run(Sink& sink) {
    const std::string_view literal = own_.literal;
    while (search_.goes_on(sink)) {
      if (matched_ < own_.part_offset + part_size && !jump(sink)) break;
      if (!search_.open && search_.text.size() - search_.frontier < literal.size())
        return search_.finish();
      const std::string_view rest = search_.text.substr(search_.frontier + matched_);
      const auto same = static_cast<std::size_t>(
          std::ranges::mismatch(rest, literal.substr(matched_)).in1 - rest.begin());
      tuning::count_reads(same + 1);
      matched_ += same;
      if (matched_ == literal.size()) {
        search_.emit(sink, {search_.frontier, search_.frontier + std::exchange(matched_, 0), 0});
      } else if (same == rest.size()) {
        return {Outcome::needs_text};
      } else {
        const std::size_t end = search_.frontier + matched_ + 1;
        matched_ = own_.extended(matched_, rest[same]);
        search_.frontier = end - matched_;
      }
    }
    return {};
  }

 private:
  // Moves the frontier to where the literal may start, and says whether the sink wants to know
  // more.
  bool jump(const Sink& sink) {
    const std::size_t size = search_.text.size();
    const std::size_t reach = own_.part_offset + part_size;
    const std::size_t end = sink.last_start < size ? std::min(size, sink.last_start + reach) : size;
    std::size_t& frontier = search_.frontier;
    if (end - frontier < reach) return true;
    const scan::Hit hit =
        own_.part.find(search_.bytes() + frontier + own_.part_offset, search_.bytes() + end);
    const std::size_t start =
        hit.at != nullptr ? search_.offset(hit.at) - own_.part_offset : end - reach + 1;
    while (matched_ > 0 && frontier < start) {
      frontier += matched_ - own_.borders[matched_];
      matched_ = own_.borders[matched_];
    }
    frontier = std::max(frontier, start);
    return search_.frontier <= sink.last_start;
  }

  Search& search_;
  const LongLiteral& own_;
  std::size_t matched_ = 0;  // The bytes from the frontier on that are known to agree.
};

}  // namespace

Outcome run_long_literal(Search& search, Sink& sink) { return search.run_with<LongSearch>(sink); }

std::unique_ptr<Prepared> prepare_long_literal(const Analysis& analysis, std::string literal) {
  return std::make_unique<LongLiteral>(analysis, std::move(literal));
}

}  // namespace brzo::search
