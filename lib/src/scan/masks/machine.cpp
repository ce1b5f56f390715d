// Reading a block into rows of classes, and moving the markers through the items.
#include "scan/masks/machine.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "charset/utf8.hpp"
#include "tuning/reads.hpp"

namespace brzo::scan::masks {
namespace {
using std::uint64_t;

constexpr uint64_t ones = ~uint64_t{0};

// Each bit of `word`, and of the word `before` it, copied to the next `count` places: 1 to 63.
uint64_t spread(uint64_t word, uint64_t before, std::uint32_t count) {
  std::uint32_t done = 1;
  for (; 2 * done <= count; done *= 2) word |= word << done;
  word |= word << (count - done);
  const uint64_t reaching = before >> (64 - count);
  return word << 1 | ones >> 1 >> (std::countl_zero(2 * reaching + 1));
}

// The markers, and every place that they reach through the class. The addition's carries run along.
uint64_t through(uint64_t markers, uint64_t members) {
  return (((markers & members) + members) ^ members) | markers;
}

// Works out an item that is no loop, in the words from `first` up to `end`. Returns their union.
[[gnu::always_inline]] inline uint64_t evaluate(const Item& item, uint64_t* cells,
                                                std::size_t stride, std::size_t first,
                                                std::size_t end) {
  uint64_t* const out = cells + item.row * stride;
  const uint64_t* const in = cells + item.from_row * stride;
  const uint64_t* const other = cells + item.other_row * stride;
  const std::uint32_t count = item.value;
  const auto each_word = [&](auto value_at) {
    uint64_t all = 0;
    std::size_t at = first;
    do all |= out[at] = value_at(at);
    while (++at < end);
    return all;
  };
  if (item.op == Op::one) {
    uint64_t last = in[first - 1] & other[first - 1];
    return each_word([&](std::size_t at) {
      const uint64_t before = std::exchange(last, in[at] & other[at]);
      return last << 1 | before >> 63;
    });
  }
  if (item.op == Op::either) return each_word([&](std::size_t at) { return in[at] | other[at]; });
  if (item.op == Op::without) return each_word([&](std::size_t at) { return in[at] & ~other[at]; });
  if (item.op >= Op::assertion)
    return each_word([&](std::size_t at) { return in[at] & other[at]; });
  if (item.op == Op::exactly) {
    return each_word([&](std::size_t at) -> uint64_t {
      const uint64_t moved = in[at] << count | in[at - 1] >> (64 - count);
      return moved == 0 ? 0 : moved & ~spread(~other[at], ~other[at - 1], count);
    });
  }
  // What a star reaches: a run that is under way at the end of one word goes on in the next.
  uint64_t last = out[first - 1];
  const auto reached = [&](std::size_t at) {
    return through(in[at] | (last & other[at - 1]) >> 63, other[at]);
  };
  if (item.op == Op::star) return each_word([&](std::size_t at) { return last = reached(at); });
  // Of the markers before a place, the nearest is the best both for the count and for the class.
  return each_word([&](std::size_t at) {
    const uint64_t all = reached(at);
    return last = all == 0 ? 0 : in[at] | (all & spread(in[at], in[at - 1], count));
  });
}

uint64_t reversed_bytes(uint64_t word) {
  word = word << 32 | word >> 32;
  word = (word & 0x0000FFFF0000FFFF) << 16 | (word >> 16 & 0x0000FFFF0000FFFF);
  return (word & 0x00FF00FF00FF00FF) << 8 | (word >> 8 & 0x00FF00FF00FF00FF);
}

// Copies `count` bytes from a place on, in the direction. Returns the union of their bits.
uint64_t copy_bytes(const std::uint8_t* place, std::size_t count, bool forward, std::uint8_t* out) {
  uint64_t all = 0;
  std::size_t at = 0;
  for (; at + 8 <= count; at += 8) {
    uint64_t word = 0;
    std::memcpy(&word, forward ? place + at : place - at - 8, 8);
    word = forward ? word : reversed_bytes(word);
    std::memcpy(out + at, &word, 8);
    all |= word;
  }
  for (; at < count; ++at) all |= out[at] = forward ? place[at] : *(place - at - 1);
  return all;
}

}  // namespace

std::pair<std::uint8_t, std::size_t> Machine::code_at(std::size_t at, bool forward) const {
  const std::uint8_t byte = charset::bytes_of(text_)[forward ? at : at - 1];
  if (byte < program_.first_wide) return {byte, 1};
  const charset::Decoded unit =
      forward ? charset::decode(text_, at) : charset::decode_before(text_, at);
  return {program_.codes[index(program_.alphabet->class_of(unit.character))], unit.length};
}

void Machine::start(std::size_t from, std::size_t limit, Seeds seeds, std::size_t most_words) {
  using boost::container::default_init;
  seeds_ = seeds;
  first_ = next_origin_ = from;
  limit_ = limit;
  words_ = 0;
  stride_ = most_words + 1;
  cells_.resize(program_.rows * stride_, default_init);
  codes_.resize(64 * most_words, default_init);
  const uint64_t past = seeds == Seeds::everywhere_and_before ? ones : 0;
  for (std::uint32_t number = 0; number < program_.rows; ++number) row(number)[0] = past;

  // Assertions at the first place see the character that does lie before it.
  const bool at_edge = from == (is_forward() ? 0 : text_.size());
  const unsigned code =
      at_edge || program_.conditions.empty() ? 0 : code_at(from, !is_forward()).first;
  for (const Program::Condition& condition : program_.conditions) {
    for (const std::uint32_t side : condition.behind) {
      bool holds = at_edge == (side == program_.edge_row());
      if (holds && !at_edge) {
        const CodeSet& set = program_.classes[side];
        const std::uint8_t* const columns = code < 0x80 ? set.low : set.high;
        holds = (columns[code % 16] >> code / 16 % 8 & 1) != 0;
      }
      row(side)[0] = uint64_t{holds} << 63;
    }
  }
}

void Machine::save(uint64_t* out) const {
  for (std::uint32_t number = 0; number < program_.rows; ++number)
    out[number] = row(number)[words_];
  out[program_.rows] = next_origin_;
}

void Machine::restore(const uint64_t* saved) {
  words_ = 0;
  for (std::uint32_t number = 0; number < program_.rows; ++number) row(number)[0] = saved[number];
  next_origin_ = static_cast<std::size_t>(saved[program_.rows]);
}

// Writes the codes of up to `most` characters before the limit, and returns how many they are.
std::size_t Machine::read(std::size_t most) {
  const bool forward = is_forward();
  const std::size_t room = forward ? limit_ - origin_ : origin_ - limit_;
  const std::uint8_t* const origin = charset::bytes_of(text_) + origin_;
  std::uint8_t* const codes = codes_.data();
  std::size_t count = std::min(most, room);
  const uint64_t bits = copy_bytes(origin, count, forward, codes);
  is_wide_ = program_.first_wide == 0x80 && (bits & 0x8080808080808080) != 0;
  if (!is_wide_) return count;

  distances_.resize(most + 1, boost::container::default_init);
  std::uint32_t* const distances = distances_.data();
  std::size_t distance = 0;
  for (count = 0; count < most && distance < room;) {
    const std::uint8_t* const place = forward ? origin + distance : origin - distance;
    const bool may_copy =
        count + 8 <= most && distance + 8 <= room && (forward ? *place : place[-1]) < 0x80;
    if (may_copy && (copy_bytes(place, 8, forward, codes + count) & 0x8080808080808080) == 0) {
      for (int each = 0; each < 8; ++each)
        distances[count++] = static_cast<std::uint32_t>(distance++);
      continue;
    }
    const auto [code, length] = code_at(forward ? origin_ + distance : origin_ - distance, forward);
    codes[count] = code;
    distances[count++] = static_cast<std::uint32_t>(distance);
    distance += length;
  }
  distances[count] = static_cast<std::uint32_t>(distance);
  return count;
}

void Machine::step(std::size_t words) {
  for (std::uint32_t number = 0; number < program_.rows && words_ > 0; ++number) {
    row(number)[0] = row(number)[words_];
  }
  origin_ = next_origin_;
  const std::size_t count = read(64 * words);
  tuning::count_reads(count);
  next_origin_ = offset(count);
  at_limit_ = count < 64 * words;
  places_ = at_limit_ ? count + 1 : count;
  words_ = (places_ + 63) / 64;
  // Assertions at the limit see the character past it. Whatever lies farther on changes nothing.
  const bool at_edge = at_limit_ && next_origin_ == (is_forward() ? text_.size() : 0);
  std::fill(codes_.data() + count, codes_.data() + 64 * words_, 0);
  if (at_limit_ && !at_edge) codes_[count] = code_at(next_origin_, is_forward()).first;
  kernels_.classify(codes_.data(), words_, program_.classes.data(), program_.classes.size(),
                    row(0) + 1, stride_);

  std::fill_n(row(program_.seed_row()) + 1, words_, seeds_ == Seeds::first_place ? 0 : ones);
  if (origin_ == first_) row(program_.seed_row())[1] |= 1;
  if (program_.first_item_row > program_.seed_row() + 1) {
    std::fill_n(row(program_.edge_row()) + 1, words_, 0);
    if (at_edge) {
      const uint64_t edge = uint64_t{1} << count % 64;
      row(program_.edge_row())[words_] = edge;
      for (std::uint32_t each = 0; each < program_.edge_row(); ++each) row(each)[words_] &= ~edge;
    }
    test_assertions();
  }
  evaluate_block();
}

void Machine::test_assertions() {
  const std::size_t words = words_;
  for (std::uint32_t each = program_.seed_row() + 1; each < program_.first_item_row; ++each) {
    std::fill_n(row(each) + 1, words, 0);
  }
  for (const Program::Condition& condition : program_.conditions) {
    uint64_t* const out = row(condition.row);
    const uint64_t* const ahead = row(condition.ahead);
    for (const std::uint32_t side : condition.behind) {
      const uint64_t* const behind = row(side);
      for (std::size_t at = 1; at <= words; ++at)
        out[at] |= ahead[at] & (behind[at] << 1 | behind[at - 1] >> 63);
    }
  }
}

void Machine::test_lookaround(const Item& item, std::size_t word) {
  const std::size_t first = 64 * (word - 1);
  const uint64_t inside = places_ - first < 64 ? ones >> (64 - (places_ - first)) : ones;
  uint64_t& known = row(item.other_row + 1)[word];
  uint64_t left = row(item.from_row)[word] & inside & ~known;
  known |= left;
  const std::vector<Program::Test>& tests = program_.lookbehinds[item.value];
  if (left != 0 && !tests.empty() && places_ - first > tests.back().distance + 1) {
    // Only the places whose tests run past the block are left to test by a walk.
    const std::size_t sure = std::min<std::size_t>(places_ - first - tests.back().distance - 1, 64);
    const uint64_t tested = left & ones >> (64 - sure);
    uint64_t holds = ones;
    for (const auto [number, distance] : tests) {
      const uint64_t farther = word < words_ ? row(number)[word + 1] : 0;
      holds &= row(number)[word] >> distance | farther << 1 << (63 - distance);
    }
    row(item.other_row)[word] |= tested & (item.negated ? ~holds : holds);
    left &= ~tested;
  }
  for (; left != 0; left &= left - 1) {
    const auto place = static_cast<std::size_t>(std::countr_zero(left));
    const bool passes =
        tester_.holds(derive::LookId{item.value}, offset(first + place)) != item.negated;
    row(item.other_row)[word] |= uint64_t{passes} << place;
  }
}

// Works out every item in the whole block. Most markers die early, and their later items are
// passed.
void Machine::evaluate_block() {
  const Item* const items = program_.items.data();
  const std::size_t size = program_.items.size();
  const std::size_t end = words_ + 1;
  for (std::size_t number = 0; number < size; ++number) {
    const Item& item = items[number];
    if (item.op <= Op::tag) continue;
    for (std::size_t at = 1; item.op == Op::test && at < end; ++at) test_lookaround(item, at);
    if (item.op == Op::loop) {
      for (std::size_t inner = number; inner <= item.value; ++inner) {
        if (items[inner].op == Op::loop) std::fill_n(row(items[inner].row) + 1, words_, 0);
      }
      for (std::size_t at = 1; at < end; ++at) run_loop_to_fixpoint(number, at);
      number = item.value;
    } else if (evaluate(item, cells_.data(), stride_, 1, end) == 0 &&
               !have_past(item.row, item.later_rows + 1U)) {
      std::fill_n(row(item.row + 1), item.later_rows * stride_, 0);
      number += item.later_items;
    }
  }
}

// Whether some rows have markers before the block.
bool Machine::have_past(std::uint32_t first, std::uint32_t count) const {
  if (origin_ == first_) return seeds_ == Seeds::everywhere_and_before;
  for (std::uint32_t number = first; number < first + count; ++number) {
    if (row(number)[0] != 0) return true;
  }
  return false;
}

// Sends markers round until no new one comes. It goes word by word, and an inner loop keeps what it
// has, so each loop goes round at most 64 times more than the loop around it.
void Machine::run_loop_to_fixpoint(std::size_t loop, std::size_t word) {
  const Item& item = program_.items[loop];
  uint64_t& markers = row(item.row)[word];
  uint64_t come = row(item.from_row)[word];
  do {
    markers |= come;
    for (std::size_t number = loop + 1; number <= item.value; ++number) {
      const Item& inner = program_.items[number];
      if (inner.op == Op::loop) {
        run_loop_to_fixpoint(number, word);
        number = inner.value;
      } else if (inner.op > Op::tag) {
        if (inner.op == Op::test) test_lookaround(inner, word);
        evaluate(inner, cells_.data(), stride_, word, word + 1);
      }
    }
    come = row(item.other_row)[word];
  } while ((come & ~markers) != 0);
}

std::optional<std::size_t> Machine::last_place_of(std::uint32_t number) const {
  uint64_t inside = ones >> (64 * words_ - places_);
  for (std::size_t word = words_; word > 0; --word, inside = ones) {
    const uint64_t markers = row(number)[word] & inside;
    if (markers != 0) return 64 * word - 1 - static_cast<std::size_t>(std::countl_zero(markers));
  }
  return std::nullopt;
}

bool Machine::is_alive() const {
  const auto any = [&](std::size_t first, std::size_t end) {
    const auto has_markers = [&](const Item& item) { return row(item.row)[words_] != 0; };
    return std::any_of(program_.items.data() + first, program_.items.data() + end, has_markers);
  };
  const std::size_t size = program_.items.size();
  return any(0, size) && std::ranges::all_of(program_.operands, [&](const Program::Operand& part) {
           return any(0, part.outer_first) || any(part.first, part.last + 1) ||
                  any(part.outer_last + 1, size);
         });
}

}  // namespace brzo::scan::masks
