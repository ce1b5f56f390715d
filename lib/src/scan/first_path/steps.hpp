// A pattern as steps that each take a whole run of the text. The vector kernels read this, so it is
// plain data. program.hpp has a worked case.
#pragma once

#include <cstddef>
#include <cstdint>

namespace brzo::scan::first_path {

// What lies before the text and after it, as a 257th byte.
inline constexpr unsigned edge = 256;
inline constexpr std::size_t most_counters = 16;

struct WideSet;

struct Set {
  // A bit for each byte and for the edge. A character beyond ASCII is there by its first byte.
  std::uint64_t bits[5];
  std::uint8_t ascii[16];  // For a shuffle: byte b is bit b / 16 of entry b % 16.
  // Masks of all lanes or none: whether bytes beyond ASCII may be members, and may end a run.
  std::uint64_t high_members, high_exits;
  // For a shuffle, the first bytes whose characters are all members, and which begin no invalid
  // sequence but a short one: byte b is bit b / 16 - 8 of entry b % 16.
  std::uint8_t leads[16];
  bool has_every_byte;
  const WideSet* wide;  // Null unless it has characters of several bytes.
};

enum class Op : std::uint8_t {
  none,
  one,     // Takes one character of `set`.
  run,     // Takes all the characters of `set` that it can, from `least` to `most`.
  greedy,  // The same, and on failure gives back as far as a byte of `follow`.
  lazy,    // Takes up to `most` of them, but first tries to go on at each byte of `follow`.
  // Goes on if the next byte is in `set`. If that fails, and it is in `follow`, goes to `other`.
  choice,
  // Bit 2b + a of `value` says if it passes, where b and a say if `set` has the characters before
  // and after the place.
  test,
  count,  // Adds one to counter `value`, which must be from `least` to `most`.
  reset,  // Sets counter `value` to zero.
  look,   // Begins a lookaround. If its body fails, one with a `value` is negative, and goes to
          // `other`.
  back,   // Goes back `least` characters, to where a lookbehind's body starts.
  look_holds,  // Ends the body of a positive lookaround, and returns to where that began.
  look_fails,  // Ends the body of a negative one.
};

// A step writes the offset to slot `open`, does its `op`, writes the offset to slot `close`, and
// takes a literal. Slot 0 stands for none. If there is no `next`, the path is then a match.
struct Step {
  Op op;
  std::uint8_t value;
  std::uint8_t size;  // Of the literal.
  bool logs;          // A path may do without its tags, so going back must undo them.
  bool ends_text;     // The text must end after the literal.
  std::uint16_t open, close;
  std::size_t least, most;
  const Step *next, *other;
  const Set *set, *follow;
  std::uint64_t literal, mask;  // The next eight bytes, under the mask, must be the literal.
};

struct Steps {
  const Step* first;
  const Set* starts;  // What lies after a match's start.
  // What lies after and before one that is at no edge of the text; `before` may be null.
  const Set *after, *before;
  // If the pattern begins with a run of this, a start that fails rules out the rest of the run,
  // unless that is longer than its bound.
  const Set* leading = nullptr;
  std::size_t leading_most = 0;
  // Fuel for a start that goes through all the steps. Starts that fail may not use it up.
  std::ptrdiff_t reserve;
  std::size_t slots, counters;
  bool unicode;
};

// A search for the first match that starts from `start` to `last_start`.
struct Walk {
  enum Result : std::uint8_t { matched, failed, gave_up };

  const std::uint8_t* text;
  std::size_t size;
  std::size_t start, last_start;  // Afterward no match starts before `start`.
  std::size_t* slots;             // Unset, or as a walk that failed has left them.
  // A byte of a run costs 1. Each new byte that is reached earns `rate`.
  std::size_t fuel, rate;
  // The results: where the match ends, how far it read, how many bytes in all, and at what cost.
  std::size_t end, furthest, reads, spent;
};
// Going back costs more, since the processor has mostly guessed that the path would go on.
inline constexpr std::ptrdiff_t step_fuel = 16, failure_fuel = 96;
inline constexpr std::ptrdiff_t reserve_fuel = 6;  // For each step.

// The kernels leave to these what is beyond ASCII.
struct Passed {
  std::size_t end, characters;
};
// Passes up to `most` characters of a set, as far as a byte of `stops` if there are any. Past the
// first, it takes none of ASCII.
Passed pass_wide(const Set& set, const Set* stops, const Walk& walk, std::size_t from,
                 std::size_t most) noexcept;
bool has_before(const Set& set, const Walk& walk, std::size_t at) noexcept;
// The place so many valid characters before `at`; past the text if there is none.
std::size_t go_back(const Walk& walk, std::size_t at, std::size_t characters) noexcept;
bool is_boundary(const Walk& walk, std::size_t at) noexcept;

}  // namespace brzo::scan::first_path
