// States that loop on all but a few bytes, which a scan passes by vector. In `"[^"]*"`, the state
// inside the quotes has one exit, `"`, so a walk goes straight to the next of those.
#pragma once

#include <span>

#include "charset/byte_set.hpp"
#include "charset/char_set.hpp"
#include "table/kind.hpp"

namespace brzo::table {

// Where a run ends, if it cannot hold the characters of `outside`. Bytes from `first_wide` on begin
// UTF-8 sequences.
Exits exits_of(const charset::CharSet& outside, unsigned first_wide);

// Sets the flag `loops`, and the exits, for such states. Leaving a run costs a mispredicted branch,
// so `short_runs` pay only in a walk that has few of them.
class LoopMarker {
 public:
  LoopMarker(Table& table, Kind kind, unsigned first_wide, bool short_runs);

  // The state's row is filled in. Nothing changes unless it loops.
  void mark(StateId state);

 private:
  Table& table_;
  const Traits& traits_;
  unsigned first_wide_;
  bool short_runs_;
  std::vector<double> chances_;           // By class, in ASCII text.
  std::vector<charset::ByteSet> firsts_;  // By class, the first bytes of its characters.
};

// The exits of a run that only the ASCII bytes outside a set can end.
Exits ascii_exits_of(const charset::ByteSet& inside);

}  // namespace brzo::table
