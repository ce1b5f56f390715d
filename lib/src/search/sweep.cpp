// Searching a block by lanes. Each lane but the first starts from a guess, and all write the cells
// that they take into a trace. Wherever the true state is the trace's, the trace is true from there
// on, and matches are read from its flags in bulk. Wherever not, the plain walk goes on until it
// is.
#include <algorithm>
#include <bit>

#include "scan/lanes.hpp"
#include "search/searcher.hpp"

namespace brzo::search {
using scan::lane_count;
using table::Cell;
using table::StateId;
namespace flag = table::flag;

class Searcher::Sweep {
 public:
  Sweep(Searcher& searcher, std::size_t lane)
      : searcher_(searcher), base_(searcher.at_), lane_(lane), size_(lane_count * lane) {}

  bool trace() {
    const Plan& plan = *searcher_.plan_;
    const table::Table& table = searcher_.walker_.table();
    const std::uint8_t* const text = searcher_.bytes() + base_;
    const bool wide = plan.first_wide == 0x80 && !plan.kernels->is_ascii(text, size_);
    guesses_[0] = searcher_.states_[current];
    for (std::size_t number = 1; number < lane_count; ++number) {
      guesses_[number] = searcher_.start_state(table, next_boundary(base_ + number * lane_));
    }
    if (wide) {
      const scan::WideLanes& lanes = searcher_.engine_->tables.wide_lanes(table);
      alignas(64) std::array<std::uint16_t, most> units;
      const std::uint8_t* const end = searcher_.bytes() + searcher_.text_.size();
      if (!lanes.widen(*plan.kernels, text, size_, end, units.data())) return false;
      lanes.trace(table, units.data(), lane_, guesses_, trace_.data());
    } else {
      scan::trace_lanes(table, text, lane_, guesses_, trace_.data());
    }
    plan.kernels->gather_flags(trace_.data(), size_, flags_[0].data());
    return true;
  }

  // Takes the searcher to the end of the block, and returns how much of it had to be walked.
  std::size_t read(Sink& sink) {
    Searcher& self = searcher_;
    const std::size_t flushes = self.flushes_;
    std::size_t walked = 0;
    for (std::size_t stride = 1; self.at_ < base_ + size_ && self.flushes_ == flushes;) {
      // While there is room the block is read on, since it is paid for.
      if (self.finished_ || sink.is_full()) break;
      const std::size_t at = self.at_;
      if (at >= base_ && self.states_[current] == state_before(at - base_)) {
        follow(sink, at - base_);
        stride = 1;
        if (self.at_ != at || sink.is_full()) continue;
      }
      self.walk(sink, std::min(at + stride, base_ + size_), 0);
      walked += stride;
      stride += 1 + stride / 2;
    }
    return walked;
  }

 private:
  static constexpr std::size_t most = lane_count * scan::long_lane;
  enum : std::uint8_t { matches, stops, freshes, lates };

  // The first boundary between characters from `at` on.
  std::size_t next_boundary(std::size_t at) const {
    if (searcher_.plan_->first_wide != 0x80 || searcher_.bytes()[at] < 0x80) return at;
    return charset::next_boundary(searcher_.text_, at);
  }

  StateId state_before(std::size_t place) const {
    const std::size_t number =
        lane_ == scan::long_lane ? place / scan::long_lane : place / scan::short_lane;
    return place == number * lane_ ? guesses_[number] : table::target(trace_[place - 1]);
  }

  // The last place in [first, place) whose cell has one of the flags; `nowhere` if there is none.
  std::size_t last_with(Cell flags, std::size_t first, std::size_t place) const {
    while (place > first) {
      if ((trace_[--place] & flags) != 0) return place;
    }
    return nowhere;
  }

  std::size_t fresh_before(std::size_t first, std::size_t place) const {
    const std::size_t found = last_with(flag::fresh, first, place);
    return found == nowhere ? searcher_.fresh_ : base_ + found;
  }

  std::uint32_t pattern_at(std::size_t first, std::size_t place) const {
    const std::uint8_t* const text = searcher_.bytes();
    const scan::Symbol symbol =
        searcher_.reader().at(text + base_ + place, text + searcher_.text_.size());
    const StateId state =
        place == first ? searcher_.states_[current] : table::target(trace_[place - 1]);
    return searcher_.walker_.table().payload(symbol.column, state);
  }

  // Reads the trace from `first` until it is wrong, or until a search ends other than at its match.
  void follow(Sink& sink, std::size_t first) {
    std::size_t last = first / lane_ * lane_ + lane_;
    while (last < size_ && table::target(trace_[last - 1]) == state_before(last)) last += lane_;
    std::uint64_t inside = ~std::uint64_t{0} << first % 64;
    for (std::size_t word = first / 64; 64 * word < last; ++word, inside = ~std::uint64_t{0}) {
      std::uint64_t ends = flags_[word][stops] & inside;
      if (ends == 0) continue;
      std::uint64_t odd = ends & ~flags_[word][matches];
      if (sink.store == nullptr && !sink.counts()) {
        // The first end that there is no room for is left to the walk too.
        std::uint64_t past = ends;
        for (std::size_t room = sink.room.size() - sink.count; room > 0 && past != 0; --room)
          past &= past - 1;
        odd |= past;
      }
      if (odd != 0) {
        last = 64 * word + static_cast<std::size_t>(std::countr_zero(odd));
        ends &= (odd & (~odd + 1)) - 1;
      }
      if (sink.counts()) {
        sink.count += static_cast<std::size_t>(std::popcount(ends));
      } else if (searcher_.plan_->tokens) {
        report_tokens(sink, first, word, ends);
      } else if (ends != 0) {
        report(sink, first, word, ends, flags_[word][freshes] & inside);
      }
    }
    if (last > first) hand_back(first, last);
  }

  // Adds the matches that end in one word of flags. Each starts at the last fresh place before it.
  void report(Sink& sink, std::size_t first, std::size_t word, std::uint64_t ends,
              std::uint64_t starts) {
    const std::size_t offset = base_ + 64 * word;
    const std::uint64_t before = 64 * word > first ? flags_[word - 1][freshes] : 0;
    const std::size_t last_before =
        64 * word - 1 - static_cast<std::size_t>(std::countl_zero(before));
    std::size_t carried = base_ + last_before;
    if ((before == 0 || last_before < first) && (starts & (ends - 1) & ~ends) == 0) {
      carried = fresh_before(first, 64 * word);
    }
    sink.reserve(64);
    Match* const front = &sink.room[sink.count];
    Match* out = front;
    for (std::uint64_t left = ends; left != 0; left &= left - 1) {
      const std::uint64_t earlier = starts & (left - 1) & ~left;
      const std::size_t inner =
          offset + (63 ^ static_cast<unsigned>(std::countl_zero(earlier | 1)));
      *out++ = {earlier != 0 ? inner : carried,
                offset + static_cast<unsigned>(std::countr_zero(left)), 0};
    }
    sink.count += static_cast<std::size_t>(out - front);
    searcher_.last_end_ = out[-1].end;
    for (Match* match = front; searcher_.walker_.table().has_payloads() && match < out; ++match) {
      match->pattern = pattern_at(first, match->end - base_);
    }
    const std::uint64_t late = flags_[word][lates] & ends;
    for (Match* match = front; late != 0 && match < out; ++match) {
      if ((late >> (match->end - offset) & 1) != 0)
        match->start = searcher_.late_start(match->start, match->end);
    }
  }

  // The same for tokens, each of which starts where the last one ended.
  void report_tokens(Sink& sink, std::size_t first, std::size_t word, std::uint64_t ends) {
    const table::Table& table = searcher_.walker_.table();
    const scan::Reader in = searcher_.reader();
    const std::uint8_t* const text = searcher_.bytes();
    const std::uint8_t* const text_end = text + searcher_.text_.size();
    const std::uint8_t* const skipped = searcher_.engine_->recipe.skipped->data();
    const std::size_t payloads = table.payload_offset();
    const std::size_t base = base_;
    const StateId first_state = searcher_.states_[current];
    sink.reserve(64);
    Match* out = sink.room.data() + sink.count;
    std::size_t start = searcher_.fresh_;
    for (; ends != 0; ends &= ends - 1) {
      const std::size_t place = 64 * word + static_cast<unsigned>(std::countr_zero(ends));
      const StateId state = place == first ? first_state : table::target(trace_[place - 1]);
      const table::Column column = in.at(text + base + place, text_end).column;
      const std::size_t rule = payloads == 0 ? 0 : table::cell_at(column + payloads, state);
      *out = {start, base + place, rule};
      out += 1 - skipped[rule];
      start = base + place;
    }
    sink.count = static_cast<std::size_t>(out - sink.room.data());
    if (start != searcher_.fresh_) searcher_.last_end_ = searcher_.fresh_ = start;
  }

  // Leaves the searcher as if it had walked from `first` to `last`.
  void hand_back(std::size_t first, std::size_t last) {
    Searcher& self = searcher_;
    const std::size_t place = last_with(flag::match | flag::fresh, first, last);
    if (place != nowhere) {
      const bool is_pending = (trace_[place] & flag::fresh) == 0;
      self.fresh_ = fresh_before(first, place + 1);
      self.match_cell_ = is_pending ? trace_[place] : 0;
      self.match_end_ = base_ + place;
      if (is_pending && self.walker_.table().has_payloads())
        self.match_pattern_ = pattern_at(first, place);
    }
    self.states_[current] = table::target(trace_[last - 1]);
    self.at_ = next_boundary(base_ + last);
  }

  Searcher& searcher_;
  std::size_t base_, lane_, size_;
  scan::LaneStates guesses_;
  alignas(64) std::array<Cell, most> trace_;
  std::array<std::array<std::uint64_t, 4>, most / 64> flags_;
};

// Says whether lanes were used.
bool Searcher::sweep(Sink& sink) {
  // Widening looks at a few bytes past the block.
  const std::size_t room = text_.size() - at_ - std::min<std::size_t>(text_.size() - at_, 4);
  if (!plan_->lanes || careful_ || at_ < pace_.lanes_from || room < lane_count * scan::short_lane) {
    return false;
  }
  // Blocks are short at first, so that an early match costs little.
  const std::size_t travelled = at_ - (filtering() ? landed_ : pace_.origin);
  const std::size_t long_block = lane_count * scan::long_lane;
  const std::size_t lane =
      room >= long_block && travelled >= long_block / 2 ? scan::long_lane : scan::short_lane;
  Sweep block(*this, lane);
  const bool traced = block.trace();
  // Where lanes seldom agree with the walk they only add to it, so they rest.
  if (!traced || block.read(sink) > 6 * lane) pace_.lanes_from = at_ + 3 * lane_count * lane;
  return traced;
}

}  // namespace brzo::search
