// A part of the text, read backward: at each place, the items from which a match can be completed.
// With that known, a walk forward never takes a wrong turn, so it finds the end of the match that
// has priority, and its groups, on one path.
#pragma once

#include <bit>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "scan/masks/machine.hpp"

namespace brzo::scan::masks {

class Window {
 public:
  // A place is counted in characters from the window's end, so a walk forward counts down.
  using Place = std::ptrdiff_t;
  struct End {
    Place place;
    std::uint32_t pattern;
  };

  Window(const Program& backward, const Kernels& kernels, std::string_view text, Tester& tester)
      : program_(backward), machine_(backward, kernels, text, tester) {}

  // Reads the text between two offsets, and returns the place of the first.
  Place cover(std::size_t begin, std::size_t end, Seeds seeds);
  // The first place from `from` on where a match starts, or may start for all that the window
  // shows; negative if there is none.
  Place next_start(Place from) {
    const std::uint32_t starts = program_.items[program_.last].row;
    while (from >= 0) {
      const std::size_t place = focus(from);
      const std::uint64_t found = std::as_const(machine_).row(starts)[1 + place / 64]
                                  << (63 - place % 64);
      // Where matches adjoin, the next need not wait for the count of zeros.
      if (found >> 63 != 0) return from;
      if (found != 0) return from - std::countl_zero(found);
      from -= static_cast<Place>(place % 64) + 1;
    }
    return from;
  }
  // Follows the match from such a start, writing the ends of its groups if there are `slots`.
  // Nothing if its path leaves the window.
  std::optional<End> follow(Place start, std::size_t* slots);
  std::size_t offset(Place place) { return machine_.offset(focus(place)); }

 private:
  // Makes the machine hold the block of a place, and returns the place within that block.
  std::size_t focus(Place place) {
    if (static_cast<std::size_t>(place - base_) >= 64 * block_words_) load(place);
    return static_cast<std::size_t>(place - base_);
  }
  void load(Place place);
  Place pass_count(const Item& item, Place place);

  const Program& program_;
  Machine machine_;
  std::size_t block_words_ = 0;
  Place base_ = 0;  // Of the block that the machine holds.
  // What each block starts from. A long window is read twice, and takes memory only in proportion
  // to the square root of its length.
  std::vector<std::uint64_t> checkpoints_;
};

}  // namespace brzo::scan::masks
