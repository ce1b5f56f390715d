// Searching a block of the text by lanes: eight walks in one loop, so that their loads overlap.
//
// Each lane but the first starts from a guess, the start state, and all write the cells that they
// take into a trace. For `\w+`, a lane that starts inside `he|llo` guesses wrong, but after the `l`
// it is in the same state as a true walk. Wherever the true state is the trace's, the trace is true
// from there on, and matches are read from its flags in bulk. Wherever not, the plain walk goes on
// until it is.
#include <algorithm>
#include <bit>

#include "search/engines/table_scan.hpp"

namespace brzo::search {
namespace {
using scan::lane_count;
using std::uint64_t;
using table::Cell;
using table::StateId;
namespace flag = table::flag;

std::size_t lowest(uint64_t bits) { return static_cast<unsigned>(std::countr_zero(bits)); }
std::size_t highest(uint64_t bits) {
  return 63 ^ static_cast<unsigned>(std::countl_zero(bits | 1));
}

// Where a processor may lack the instruction, std::popcount is a call.
std::size_t ones_in(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return ((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56;
}

class Block {
 public:
  Block(TableScan& scan, std::size_t lane)
      : scan_(scan),
        search_(scan.search),
        table_(scan.lease.table()),
        first_wide_(scan.lease.first_wide()),
        here_(scan.here),
        text_(search_.bytes()),
        end_(text_ + search_.text.size()),
        base_(here_.at),
        lane_(lane),
        size_(lane_count * lane) {}

  bool trace() {
    const Analysis& analysis = search_.regex.analysis();
    const std::uint8_t* const block = text_ + base_;
    guesses_[0] = here_.state;
    for (std::size_t number = 1; number < lane_count; ++number) {
      guesses_[number] = scan_.reader().start(text_, text_ + next_boundary(base_ + number * lane_));
    }
    if (first_wide_ == 0x80 && !analysis.kernels().is_ascii(block, size_)) {
      const scan::WideLanes& lanes = analysis.wide_lanes(table_);
      alignas(64) std::array<std::uint16_t, most> units;
      if (!lanes.widen(analysis.kernels(), block, size_, end_, units.data())) return false;
      lanes.trace(table_, units.data(), lane_, guesses_, trace_.data());
    } else {
      scan::trace_lanes(table_, block, lane_, guesses_, trace_.data());
    }
    search_.ledger.note(base_, base_ + size_);
    analysis.kernels().gather_flags(trace_.data(), size_, flags_[0].data());
    return true;
  }

  std::size_t read(Sink& sink) {
    const std::size_t flushes = scan_.lease.flushes();
    std::size_t walked = 0;
    // While there is room the block is read on, since it is paid for.
    for (std::size_t stride = 1; here_.at < base_ + size_ && scan_.lease.flushes() == flushes &&
                                 !search_.finished() && !sink.is_full() &&
                                 !search_.ledger.is_overdrawn();) {
      const std::size_t at = here_.at;
      // The trace does not know to pass over an empty match at the end of the last one.
      const bool may_follow = at >= base_ && (!scan_.nullable || at != search_.last_end);
      if (may_follow && here_.state == state_before(at - base_)) {
        follow(sink, at - base_);
        stride = 1;
        if (here_.at != at || sink.is_full()) continue;
      }
      if (!scan_.advance(sink, std::min(at + stride, base_ + size_))) break;
      walked += stride;
      stride += 1 + stride / 2;
    }
    return walked;
  }

 private:
  static constexpr std::size_t most = lane_count * scan::long_lane;
  // The words of flags, in the order of their bits in a cell.
  enum : std::uint8_t { matches, stops, starts, unknown_starts };

  // The first boundary between characters from `at` on.
  std::size_t next_boundary(std::size_t at) const {
    if (first_wide_ != 0x80 || text_[at] < 0x80) return at;
    return charset::next_boundary(search_.text, at);
  }

  std::size_t lane_of(std::size_t place) const {
    return lane_ == scan::long_lane ? place / scan::long_lane : place / scan::short_lane;
  }

  StateId state_before(std::size_t place) const {
    const std::size_t number = lane_of(place);
    return place == number * lane_ ? guesses_[number] : table::target(trace_[place - 1]);
  }

  // The last place in [first, place) whose cell has one of the flags, which are `start` and either
  // `match` or `stop`; `nowhere` if there is none.
  std::size_t last_with(Cell flags, std::size_t first, std::size_t place) const {
    // Mostly it lies in the last word of flags, which is filled in if it has a stop.
    if (place > first && flags_[(place - 1) / 64][stops] != 0) {
      const std::size_t word = (place - 1) / 64;
      uint64_t bits =
          flags_[word][starts] | flags_[word][(flags & flag::match) != 0 ? matches : stops];
      bits &= ~uint64_t{0} >> (63 - (place - 1) % 64);
      if (bits != 0)
        return 64 * word + highest(bits) >= first ? 64 * word + highest(bits) : nowhere;
    }
    while (place > first) {
      if ((trace_[--place] & flags) != 0) return place;
    }
    return nowhere;
  }

  // Where the leading thread had started, on coming to a place.
  std::size_t start_before(std::size_t first, std::size_t place) const {
    const std::size_t found = last_with(flag::start | flag::stop, first, place);
    return found == nowhere ? search_.frontier : base_ + found;
  }

  std::uint32_t pattern_at(std::size_t first, std::size_t place) const {
    const scan::Symbol symbol = scan_.reader().at(text_ + base_ + place, end_);
    const StateId state = place == first ? here_.state : table::target(trace_[place - 1]);
    return table_.payload(symbol.column, state);
  }

  // Reads the trace from `first` until it is wrong, or until a search ends other than at its match.
  void follow(Sink& sink, std::size_t first) {
    if (first >= true_to_) {
      true_from_ = lane_of(first) * lane_;
      true_to_ = (lane_of(first) + 1) * lane_;
      while (true_to_ < size_ && table::target(trace_[true_to_ - 1]) == state_before(true_to_))
        true_to_ += lane_;
    }
    std::size_t last = first >= true_from_ ? true_to_ : (lane_of(first) + 1) * lane_;
    uint64_t inside = ~uint64_t{0} << first % 64;
    for (std::size_t word = first / 64; 64 * word < last; ++word, inside = ~uint64_t{0}) {
      if ((flags_[word][stops] & inside) == 0) continue;
      uint64_t odd = 0;
      do odd = flags_[word][stops] & inside & ~flags_[word][matches];
      while (odd != 0 && retrace(word, inside, lowest(odd)));
      uint64_t ends = flags_[word][stops] & inside;
      if (sink.store == nullptr && !sink.counts()) {
        // The first end that there is no room for is left to the walk too.
        uint64_t past = ends;
        for (std::size_t room = sink.room.size() - sink.count; room > 0 && past != 0; --room)
          past &= past - 1;
        odd |= past;
      }
      if (odd != 0) {
        last = 64 * word + lowest(odd);
        ends &= (odd & (~odd + 1)) - 1;
      }
      if (ends == 0) continue;
      if (sink.counts()) {
        sink.count += ones_in(ends);
      } else if (scan_.skipped != nullptr) {
        report_tokens(sink, first, word, ends);
      } else {
        report(sink, first, word, ends, flags_[word][starts] & inside);
      }
      search_.last_end = base_ + 64 * word + highest(ends);
    }
    if (last > first) hand_back(first, last);
  }

  // A search that stops at the place `stop` of a word has overshot its match, as `a(bc)?` does in
  // `abx`. This rewrites the trace from the match's end, as if it had stopped there. False unless
  // all that lies in the word, and is one byte a character.
  bool retrace(std::size_t word, uint64_t inside, std::size_t stop) {
    std::array<uint64_t, 4>& flags = flags_[word];
    const uint64_t earlier = (flags[matches] | flags[stops]) & inside & ((uint64_t{1} << stop) - 1);
    const std::size_t end = highest(earlier);
    Cell* const old = &trace_[64 * word];
    if (earlier == 0 || (old[end] & flag::stop) != 0 || table::is_undecided(old[stop]) ||
        scan_.nullable)
      return false;

    const std::uint8_t* const text = text_ + base_ + 64 * word;
    const table::Column* const columns = table_.columns();
    StateId state = scan_.reader().start(text_, text + end);
    std::array<Cell, 64> cells;
    std::array<uint64_t, 4> fresh{};
    std::size_t at = end;
    for (; at <= stop || state != table::target(old[at - 1]); ++at) {
      if (at == 64 || text[at] >= first_wide_) return false;
      const Cell cell = cells[at] = table::cell_at(columns[text[at]], state);
      for (unsigned bit = 0; bit < 4; ++bit) fresh[bit] |= uint64_t{cell >> bit & 1} << at;
      state = table::target(cell);
    }
    if ((cells[end] & flag::all & ~flag::loops) != flag::start) return false;

    const Cell ending = (old[end] & flag::start_unknown) | flag::match | flag::stop;
    cells[end] |= ending;
    const uint64_t rewritten = ~uint64_t{0} >> (64 - (at - end)) << end;
    for (unsigned bit = 0; bit < 4; ++bit)
      flags[bit] = (flags[bit] & ~rewritten) | fresh[bit] | uint64_t{ending >> bit & 1} << end;
    std::copy(&cells[end], cells.data() + at, old + end);
    tuning::count_reads(at - end);
    search_.ledger.charge(at - end);
    return true;
  }

  // Adds the matches that end in one word of flags. Each starts at the last `start` before its end,
  // unless it is empty.
  void report(Sink& sink, std::size_t first, std::size_t word, uint64_t ends, uint64_t begins) {
    const std::size_t offset = base_ + 64 * word;
    const uint64_t empties = ends & ~begins;
    begins |= ends;
    const uint64_t before =
        64 * word > first ? flags_[word - 1][starts] | flags_[word - 1][stops] : 0;
    const std::size_t last_before = 64 * word - 64 + highest(before);
    std::size_t carried = base_ + last_before;
    if ((before == 0 || last_before < first) && (begins & (ends - 1) & ~ends) == 0) {
      carried = start_before(first, 64 * word);
    }
    sink.reserve(64);
    Match* const front = &sink.room[sink.count];
    Match* out = front;
    for (uint64_t left = ends; left != 0; left &= left - 1) {
      const uint64_t earlier = (begins & (left - 1) & ~left) | (empties & left & (~left + 1));
      *out++ = {earlier != 0 ? offset + highest(earlier) : carried, offset + lowest(left), 0};
    }
    sink.count += static_cast<std::size_t>(out - front);
    for (Match* match = front; table_.has_payloads() && match < out; ++match) {
      match->pattern = pattern_at(first, match->end - base_);
    }
    const uint64_t unknown = flags_[word][unknown_starts] & ends;
    for (Match* match = front; unknown != 0 && match < out; ++match) {
      if ((unknown >> (match->end - offset) & 1) == 0) continue;
      match->start = scan_.start_of(match->start, match->end,
                                    match == front ? search_.last_end : match[-1].end);
    }
  }

  // The same for tokens, each of which starts where the last one ended.
  void report_tokens(Sink& sink, std::size_t first, std::size_t word, uint64_t ends) {
    const scan::Reader in = scan_.reader();
    const std::uint8_t* const text = text_;
    const std::uint8_t* const text_end = end_;
    const std::uint8_t* const skipped = scan_.skipped;
    const std::size_t payloads = table_.payload_offset();
    const std::size_t base = base_;
    const StateId first_state = here_.state;
    sink.reserve(64);
    Match* out = sink.room.data() + sink.count;
    std::size_t start = search_.frontier;
    for (; ends != 0; ends &= ends - 1) {
      const std::size_t place = 64 * word + lowest(ends);
      const StateId state = place == first ? first_state : table::target(trace_[place - 1]);
      const table::Column column = in.at(text + base + place, text_end).column;
      const std::size_t rule = payloads == 0 ? 0 : table::cell_at(column + payloads, state);
      *out = {start, base + place, rule};
      out += 1 - skipped[rule];
      start = base + place;
    }
    sink.count = static_cast<std::size_t>(out - sink.room.data());
    search_.frontier = start;
  }

  // Leaves the position as if the walk had gone from `first` to `last`.
  void hand_back(std::size_t first, std::size_t last) {
    const std::size_t place = last_with(flag::match | flag::start, first, last);
    if (place != nowhere) {
      const bool is_pending = (trace_[place] & (flag::match | flag::stop)) == flag::match;
      const bool has_pattern = is_pending && table_.has_payloads();
      here_.pending = {is_pending ? trace_[place] : 0, has_pattern ? pattern_at(first, place) : 0,
                       base_ + place};
      search_.frontier = start_before(first, place + 1);
    }
    here_.state = table::target(trace_[last - 1]);
    here_.at = next_boundary(base_ + last);
  }

  TableScan& scan_;
  Search& search_;
  const table::Table& table_;
  unsigned first_wide_;
  TableScan::Position& here_;
  const std::uint8_t* text_;
  const std::uint8_t* end_;
  std::size_t base_, lane_, size_;
  // Between these places, each lane goes on from the state that the last one ended in.
  std::size_t true_from_ = 0, true_to_ = 0;
  scan::LaneStates guesses_;
  alignas(64) std::array<Cell, most> trace_;
  std::array<std::array<uint64_t, 4>, most / 64> flags_;
};

}  // namespace

std::size_t scan_by_lanes(TableScan& scan, Sink& sink, std::size_t lane) {
  Block block(scan, lane);
  return block.trace() ? block.read(sink) : nowhere;
}

}  // namespace brzo::search
