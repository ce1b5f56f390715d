// The literal strategy: up to eight short sequences of bytes, as in `cat|dog`, `(?i)http` or
// `[<>&]`. The prefilter's hits are the matches, so there is no table.
#include <array>

#include "search/strategy.hpp"

namespace brzo::search {
namespace {

class LiteralRun;

class Literal final : public StrategyWith<Literal, LiteralRun> {
 public:
  explicit Literal(const Analysis& analysis)
      : StrategyWith(analysis), prefilter(analysis.prefilter()), finder(prefilter.buckets()) {}

  Match find(std::string_view text, std::size_t from) const override {
    const std::uint8_t* const begin = charset::bytes_of(text);
    const scan::Hit hit = first_hit(begin + from, begin + text.size());
    if (hit.at == nullptr) return no_match;
    const auto start = static_cast<std::size_t>(hit.at - begin);
    const auto [length, pattern] = prefilter.winner(hit.buckets);
    return {start, start + length, pattern};
  }

  bool contains(std::string_view text, std::size_t from) const override {
    const std::uint8_t* const begin = charset::bytes_of(text);
    return first_hit(begin + from, begin + text.size()).at != nullptr;
  }

  std::string describe() const override { return "prefilter: " + prefilter.describe() + "\n"; }

  const plan::Prefilter& prefilter;
  const scan::BucketFilter& finder;

 private:
  scan::Hit first_hit(const std::uint8_t* at, const std::uint8_t* end) const {
    scan::Hit hit{at, 0};
    while (hit = finder.find(hit.at, end), hit.at != nullptr && hit.buckets == 0) continue;
    return hit;
  }
};

// Where hits are few it asks for one at a time. Where they are many, a branch for each would be
// mispredicted, so it lists those of a block and confirms them all without one.
class LiteralRun final : public Run {
 public:
  LiteralRun(const Literal& literal, std::string_view text, const Progress& from)
      : Run(text, from), prefilter_(literal.prefilter), finder_(literal.finder) {}

  void next(Sink& sink) override {
    const std::size_t longest = finder_.buckets().longest;
    const std::size_t end = sink.last_start < text_.size()
                                ? std::min(text_.size(), sink.last_start + longest)
                                : text_.size();
    while (goes_on(sink)) {
      const std::size_t room = end - progress_.frontier;
      if (usual_gap_ < dense_gap && room >= 64 + longest && sink.takes_any_number()) {
        take_block(sink, std::min(block, (room - longest) / 64 * 64));
      } else {
        take_one(sink, end);
      }
    }
  }

 private:
  static constexpr std::size_t block = 2048;
  static constexpr std::size_t dense_gap = 700;

  void take_one(Sink& sink, std::size_t end) {
    const scan::Hit hit = finder_.find(bytes() + progress_.frontier, bytes() + end);
    if (hit.at == nullptr || offset(hit.at) > sink.last_start) {
      progress_.frontier = sink.last_start < text_.size() ? sink.last_start + 1 : nowhere;
      return;
    }
    const std::size_t start = offset(hit.at);
    if (hit.buckets == 0) {
      progress_.frontier = start;
      usual_gap_ = 0;
      is_thorough_ = true;
      return;
    }
    usual_gap_ = (3 * usual_gap_ + start - progress_.frontier) / 4;
    const auto [length, pattern] = prefilter_.winner(hit.buckets);
    emit(sink, {start, start + length, pattern});
  }

  void take_block(Sink& sink, std::size_t size) {
    const std::size_t base = progress_.frontier;
    std::array<std::uint16_t, block + 4> places;
    const std::size_t count = finder_.list(bytes() + base, size, is_thorough_, places.data());
    const std::uint8_t* const allowed = finder_.buckets().allowed;
    const std::size_t longest = finder_.buckets().longest;
    const unsigned all_buckets = finder_.buckets().ended[longest];

    sink.reserve(count + 1);
    Match spare{};
    Match* const out = sink.counts() ? &spare : sink.room.data() + sink.count;
    const std::size_t stride = sink.counts() ? 0 : 1;
    std::size_t taken = 0;
    std::size_t confirmed = 0;
    std::size_t end = base;
    for (const std::uint16_t place : std::span(places).first(count)) {
      const std::size_t start = base + place;
      // Where most places pass, most lie inside the last match.
      if (4 * count > size && start < end) continue;
      const std::uint8_t* const at = bytes() + start;
      unsigned buckets = all_buckets;
      if (allowed == nullptr) {
        buckets = scan::has_string_at(finder_.buckets(), at) ? 1 : 0;
      } else {
        for (std::size_t each = 0; each < longest; ++each)
          buckets &= allowed[256 * each + at[each]];
      }
      const auto [length, pattern] = prefilter_.winner(buckets);
      const std::size_t is_hit = buckets != 0 ? 1 : 0;
      const std::size_t is_match = is_hit & (start >= end ? 1 : 0);
      out[taken * stride] = {start, start + length, pattern};
      end = std::max(end, (start + length) * is_match);
      confirmed += is_hit;
      taken += is_match;
    }
    sink.count += taken;
    if (taken > 0) progress_.last_end = end;
    progress_.frontier = std::max(end, base + size);
    usual_gap_ = (3 * usual_gap_ + 2 * size / (2 * count + 1)) / 4;
    is_thorough_ = is_thorough_ || 128 * (count - confirmed) > size;
  }

  const plan::Prefilter& prefilter_;
  const scan::BucketFilter& finder_;
  std::size_t usual_gap_ = 2 * dense_gap;  // In bytes between hits.
  bool is_thorough_ = false;
};

}  // namespace

std::unique_ptr<Strategy> make_literal(const Analysis& analysis) {
  return std::make_unique<Literal>(analysis);
}

}  // namespace brzo::search
