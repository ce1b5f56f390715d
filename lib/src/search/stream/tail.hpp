// What is certain at the end of a stream's input so far.
//
// After `x12px`, the pattern `\d+px` has a match, whatever follows. But a search table sees a match
// only on the step over the next character, and knows only roughly where its live threads began. So
// the text that it leaves undecided, the tail, is walked again with the anchored table, one start
// at a time, up to the first that more input could change.
//
// Those walks may overlap, so they have a ledger. While it is overdrawn, matches wait for the
// search.
#pragma once

#include <brzo/stream.hpp>

#include "search/compiled.hpp"
#include "search/looks/tests.hpp"
#include "search/stream/retention.hpp"

namespace brzo::search {

class StreamTail {
 public:
  StreamTail(const Compiled& regex, bool for_groups)
      : regex_(regex),
        checks_groups_(for_groups && regex.plan().has_tags &&
                       regex.analysis().tables().symbols().looks()),
        tests_(regex.analysis(), ""),
        ledger_(regex.analysis().tuning(), 0, tuning::free_tail_reads) {}

  // No match that is yet to be given starts before this.
  std::uint64_t start() const { return start_; }
  // How far the walk from there has read.
  std::uint64_t walked() const { return at_ - start_; }
  bool is_overdrawn() const { return ledger_.is_overdrawn(); }
  // Of a match that the search has found.
  bool has_given(std::uint64_t start, std::uint64_t end) const {
    return start < start_ || end == last_end_;
  }

  // Each of these takes word from the search.
  void skip_to(std::uint64_t place) {
    if (place > start_) restart(place);
  }
  void skip_match(const StreamMatch& match) {
    last_end_ = match.end;
    restart(match.end);
  }

  // Adds the matches that are certain, of those that start up to `last_start`. The text starts at
  // the offset `base` and ends with a whole character, and it holds the character before `start()`.
  // With no `found`, it stops at the first.
  void read(std::string_view text, std::uint64_t base, std::vector<StreamMatch>* found,
            std::uint64_t last_start = UINT64_MAX);
  // Credits the ledger for one call that brought so many bytes.
  void earn(std::size_t new_bytes);

 private:
  void restart(std::uint64_t place) {
    start_ = at_ = place;
    best_.reset();
  }

  bool is_decided(const table::Lease& lease, table::StateId& state);
  bool is_decided_at_end(const table::Lease& lease, table::StateId& state);
  bool are_groups_decided(std::size_t pattern) const;

  const Compiled& regex_;
  bool checks_groups_;
  LookTests tests_;
  Ledger ledger_;
  std::uint64_t base_ = 0;
  std::optional<std::uint64_t> last_end_;  // An empty match there is passed over.
  // The walk from `start_`.
  std::uint64_t start_ = 0, at_ = 0;
  table::SavedState saved_;
  std::optional<StreamMatch> best_;
};

}  // namespace brzo::search
