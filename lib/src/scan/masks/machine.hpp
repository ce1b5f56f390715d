// Runs a program over a text, one block of characters after another.
//
// Place 0 of a block is where it starts, and character k lies between the places k and k + 1. Word
// 0 of each row holds the 64 places before the block, which is all that a block needs of its past.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <span>
#include <string_view>

#include "scan/masks/program.hpp"

namespace brzo::scan::masks {

// Where markers begin.
enum class Seeds : std::uint8_t {
  first_place,
  everywhere,
  // Also before the first place, in every item, as if any text at all might lie there.
  everywhere_and_before,
};

// Says whether a lookaround's body matches at an offset.
class Tester {
 public:
  virtual bool holds(derive::LookId look, std::size_t at) = 0;

 protected:
  ~Tester() = default;
};

class Machine {
 public:
  Machine(const Program& program, const Kernels& kernels, std::string_view text, Tester& tester)
      : program_(program), kernels_(kernels), text_(text), tester_(tester) {}

  // Readies it to read from the offset `from` as far as `limit`, in blocks of up to `most_words`.
  void start(std::size_t from, std::size_t limit, Seeds seeds, std::size_t most_words);
  // Works out the next block, of up to 64 places for each word.
  void step(std::size_t words);
  // What `step` goes on from, as `program.rows + 1` words; and going back to that.
  void save(std::uint64_t* out) const;
  void restore(const std::uint64_t* saved);

  // The places of the block, and whether the limit is the last of them.
  std::size_t places() const { return places_; }
  bool at_limit() const { return at_limit_; }
  std::size_t offset(std::size_t place) const {
    const std::size_t distance = is_wide_ ? distances_[place] : place;
    return is_forward() ? origin_ + distance : origin_ - distance;
  }
  // Bit k % 64 of word 1 + k / 64 is about place k.
  const std::uint64_t* row(std::uint32_t number) const { return cells_.data() + number * stride_; }
  // The last place of the block that has a marker in a row.
  std::optional<std::size_t> last_place_of(std::uint32_t number) const;
  // Whether a later block could have markers in the last item, though it has no seeds.
  bool is_alive() const;

 private:
  template <class Value, std::size_t Inline>
  using Buffer = boost::container::small_vector<Value, Inline>;

  bool is_forward() const { return program_.direction == Direction::forward; }
  std::uint64_t* row(std::uint32_t number) { return cells_.data() + number * stride_; }
  // The code of the character that the direction meets at an offset, and its length.
  std::pair<std::uint8_t, std::size_t> code_at(std::size_t at, bool forward) const;
  std::size_t read(std::size_t most);
  void test_assertions();
  void test_lookaround(const Item& item, std::size_t word);
  void evaluate_block();
  bool have_past(std::uint32_t first, std::uint32_t count) const;
  void run_loop_to_fixpoint(std::size_t loop, std::size_t word);

  const Program& program_;
  const Kernels& kernels_;
  std::string_view text_;
  Tester& tester_;
  Seeds seeds_{};
  std::size_t first_ = 0, limit_ = 0;
  std::size_t origin_ = 0, next_origin_ = 0;  // The offsets of this block and the next.
  std::size_t words_ = 0, stride_ = 0, places_ = 0;
  bool at_limit_ = false;
  bool is_wide_ = false;
  Buffer<std::uint64_t, 512> cells_;
  Buffer<std::uint8_t, 512> codes_;
  Buffer<std::uint32_t, 256> distances_;  // In bytes from the origin, if the block `is_wide_`.
};

}  // namespace brzo::scan::masks
