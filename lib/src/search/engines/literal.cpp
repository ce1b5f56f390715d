// The engine for up to eight short sequences of bytes, as in `cat|dog`, `(?i)http` or `[<>&]`. The
// prefilter's hits are the matches, so there is no table.
#include "search/engines/engines.hpp"
#include "search/first_turn.hpp"

namespace brzo::search {
namespace {

// Where hits are few it asks for one at a time. Where they are many, a branch for each would be
// mispredicted, so it lists those of a block and confirms them all without one.
class LiteralSearch final : public EngineMemory {
 public:
  explicit LiteralSearch(Search& search)
      : search_(search),
        prefilter_(*search.regex.plan().gate.prefilter),
        finder_(prefilter_.buckets()) {}

  Outcome run(Sink& sink) {
    const std::size_t longest = finder_.buckets().longest;
    const std::size_t end = sink.last_start < search_.text.size()
                                ? std::min(search_.text.size(), sink.last_start + longest)
                                : search_.text.size();
    while (search_.goes_on(sink)) {
      const std::size_t room = end - search_.frontier;
      if (usual_gap_ < tuning::dense_gap && room >= 64 + longest && sink.takes_any_number()) {
        take_block(sink, std::min(block, (room - longest) / 64 * 64));
      } else {
        take_one(sink, end);
      }
    }
    return {};
  }

 private:
  static constexpr std::size_t block = 2048;

  void take_one(Sink& sink, std::size_t end) {
    const scan::Hit hit = finder_.find(search_.bytes() + search_.frontier, search_.bytes() + end);
    if (hit.at == nullptr || search_.offset(hit.at) > sink.last_start) {
      search_.frontier = sink.last_start < search_.text.size() ? sink.last_start + 1 : nowhere;
      return;
    }
    const std::size_t start = search_.offset(hit.at);
    if (hit.buckets == 0) {
      search_.frontier = start;
      usual_gap_ = 0;
      is_thorough_ = true;
      return;
    }
    usual_gap_ = (3 * usual_gap_ + start - search_.frontier) / 4;
    const auto [length, pattern] = prefilter_.winner(hit.buckets);
    search_.emit(sink, {start, start + length, pattern});
  }

  void take_block(Sink& sink, std::size_t size) {
    const std::size_t base = search_.frontier;
    std::array<std::uint16_t, block + 4> places;
    const std::size_t count =
        finder_.list(search_.bytes() + base, size, is_thorough_, places.data());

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
      const unsigned buckets = finder_.buckets_at(search_.bytes() + start);
      const auto [length, pattern] = prefilter_.winner(buckets);
      const std::size_t is_hit = buckets != 0 ? 1 : 0;
      const std::size_t is_match = is_hit & (start >= end ? 1 : 0);
      out[taken * stride] = {start, start + length, pattern};
      end = std::max(end, (start + length) * is_match);
      confirmed += is_hit;
      taken += is_match;
    }
    sink.count += taken;
    if (taken > 0) search_.last_end = end;
    search_.frontier = std::max(end, base + size);
    usual_gap_ = (3 * usual_gap_ + 2 * size / (2 * count + 1)) / 4;
    is_thorough_ = is_thorough_ || 128 * (count - confirmed) > size;
  }

  Search& search_;
  const plan::Prefilter& prefilter_;
  const scan::BucketFilter& finder_;
  std::size_t usual_gap_ = 2 * tuning::dense_gap;  // In bytes between hits.
  bool is_thorough_ = false;
};

// For a call that wants one match, the first hit is the answer.
std::size_t first_literal(const Compiled& regex, std::string_view text, std::size_t from,
                          Call& call) {
  const plan::Prefilter& prefilter = *regex.plan().gate.prefilter;
  const std::uint8_t* const begin = charset::bytes_of(text);
  scan::Hit hit{begin + from, 0};
  while (hit.at != nullptr && hit.buckets == 0)
    hit = prefilter.buckets().find(hit.at, begin + text.size());
  if (hit.at == nullptr) return 0;
  const auto start = static_cast<std::size_t>(hit.at - begin);
  const auto [length, pattern] = prefilter.winner(hit.buckets);
  call.match = {start, start + length, pattern};
  return 1;
}

}  // namespace

Outcome run_literal(Search& search, Sink& sink) { return search.run_with<LiteralSearch>(sink); }

constinit const FirstTurns literal_first_turns{first_literal, first_literal,
                                               first_turn<run_literal, Want::count>};

}  // namespace brzo::search
