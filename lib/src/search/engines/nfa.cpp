// The last engine: an NFA that finds all matches in one pass, and so is linear by construction.
//
// For `.*z|a` on `aaa…`, the thread at `.*z` stays alive after the first `a` has matched. A table
// would follow it to the end, and then start again at 1. This engine holds the match [0, 1), and
// starts the next search at once, with threads of lower priority. If `.*z` comes to match, the held
// matches are void. If it dies, they are final. A new thread that comes to the state of an older
// one is dropped, since it would fail with it or be voided by it. So each byte takes one step for
// each state of the NFA, at most.
//
// To bound its memory, it starts no more searches while it holds too many matches. If they turn out
// final, it goes back to the end of the last, and takes along the threads that were then alive,
// marked as failed. Each new reading of a byte thus has one more failed state, so the size of the
// NFA bounds the readings too.
#include "table/nfa.hpp"

#include <deque>

#include "scan/reader.hpp"
#include "search/engines/engines.hpp"
#include "search/looks/tests.hpp"

namespace brzo::search {
namespace {
using table::Nfa;

class NfaSearch final : public EngineMemory {
 public:
  explicit NfaSearch(Search& search)
      : search_(search),
        analysis_(search.regex.analysis()),
        longest_(analysis_.longest()),
        anchored_(analysis_.tokens() || analysis_.facts().at_start),
        most_held_(analysis_.tuning().shrunk(tuning::most_held_matches)),
        at_(search.frontier),
        origin_(search.frontier) {}

  Outcome run(Sink& sink) {
    const table::Lease lease = analysis_.tables().lazy(table::Kind::anchored);
    Nfa& nfa = lease.explorer().nfa();
    restore(lease.explorer(), nfa);
    Outcome outcome;
    while (report(nfa, sink), search_.goes_on(sink)) {
      if ((at_ == search_.text.size() && search_.open) || !step(lease, nfa)) {
        outcome.status = Outcome::needs_text;
        break;
      }
    }
    if (search_.memory != nullptr) save(lease.explorer(), nfa);
    return outcome;
  }

  void drop(std::size_t bytes) override {
    at_ -= bytes;
    origin_ -= std::min(origin_, bytes);
    for (Match& match : held_) match = {match.start - bytes, match.end - bytes, match.pattern};
    for (auto& [state, start] : saved_) start -= start == failed ? 0 : bytes;
  }

 private:
  static constexpr std::size_t failed = nowhere;  // The start of a thread that is known to fail.

  // Steps one thread, and notes its match in `found`. False if a lookaround is undecided.
  bool step_thread(const table::Lease& lease, Nfa& nfa, Nfa::Thread thread, table::ClassId symbol,
                   Match& found) {
    const table::Cell cell = search_.tests.step(nfa, lease.table(), thread.state, symbol, at_);
    if (table::is_test(cell)) return false;
    if ((cell & table::flag::match) != 0 && thread.start != failed) {
      const std::size_t pattern = lease.table().payload(thread.state, symbol);
      found = {thread.start, at_,
               found.start == nowhere ? pattern : std::min(pattern, found.pattern)};
    }
    nfa.add(table::target(cell), thread.start);
    return true;
  }

  // Takes the step over one character, or the end. If that is undecided, it changes nothing.
  bool step(const table::Lease& lease, Nfa& nfa) {
    const scan::Reader in(lease.table(), lease.first_wide());
    const auto [symbol, length] = in.class_at(search_.text, at_);
    std::span<const Nfa::Thread> left = nfa.begin_step(doomed_);
    for (std::size_t each = 0; rejoins_ && each < doomed_.size(); ++each)
      nfa.add(doomed_[each].state, failed);

    // A match outranks the threads after it, but for those of the same start if the longest wins.
    Match best = no_match;
    bool is_decided = true;
    for (; is_decided; left = left.subspan(1)) {
      if (best.start == nowhere) left = nfa.add_plain_steps(left, symbol);
      if (left.empty() || (best.start != nowhere && (!longest_ || left[0].start != best.start)))
        break;
      is_decided = step_thread(lease, nfa, left[0], symbol, best);
    }
    std::size_t kept = held_.size();
    while (kept > 0 && held_[kept - 1].start >= best.start) --kept;
    const bool has_match = best.start != nowhere;
    const bool starts = (has_match ? kept + 1 < most_held_ : !is_full_) && at_ >= origin_ &&
                        (!anchored_ || has_match || at_ == origin_);
    Match empty = no_match;
    if (is_decided && starts) {
      const table::StateId first = in.start(search_.bytes(), search_.bytes() + at_);
      is_decided = step_thread(lease, nfa, {first, at_}, symbol, empty);
    }
    if (!is_decided) {
      nfa.undo_step();
      return false;
    }

    if (std::exchange(rejoins_, false)) doomed_.clear();
    held_.resize(kept);
    if (has_match) hold(best, nfa);
    if (empty.start != nowhere && !analysis_.tokens()) hold(empty, nfa);
    search_.ledger.reach(at_ + length);
    at_ = length == 0 ? nowhere : at_ + length;
    return true;
  }

  void hold(const Match& match, Nfa& nfa) {
    assert(held_.empty() || held_.back().end <= match.start);
    held_.push_back(match);
    is_full_ = held_.size() >= most_held_;
    doomed_.clear();
    if (is_full_) doomed_.assign(nfa.threads().begin(), nfa.threads().end());
  }

  // Gives the matches that no live thread can change, and moves the frontier.
  void report(Nfa& nfa, Sink& sink) {
    const auto leading = std::ranges::find_if(
        nfa.threads(), [](const Nfa::Thread& thread) { return thread.start != failed; });
    const std::size_t lead = leading == nfa.threads().end() ? nowhere : leading->start;
    for (; !held_.empty() && held_.front().start < lead; held_.pop_front()) {
      if (!search_.goes_on(sink)) return;
      Sink unheard;
      const bool is_skipped =
          analysis_.tokens() && (*analysis_.recipe().skipped)[held_.front().pattern] != 0;
      search_.emit(is_skipped ? unheard : sink, held_.front());
    }
    if (held_.empty() && lead == nowhere && is_full_) {
      at_ = search_.last_end;
      origin_ = search_.frontier;
      nfa.clear();
      is_full_ = false;
      rejoins_ = true;
    } else if (held_.empty() && lead == nowhere && anchored_ && at_ > origin_) {
      search_.finish();
    } else {
      search_.frontier = std::max(search_.frontier, std::min(lead, at_));
    }
  }

  void save(const table::Explorer& explorer, Nfa& nfa) {
    saved_.clear();
    for (const Nfa::Thread& each : doomed_)
      saved_.emplace_back(explorer.snapshot(each.state), failed);
    for (const Nfa::Thread& each : nfa.threads())
      saved_.emplace_back(explorer.snapshot(each.state), each.start);
  }

  void restore(table::Explorer& explorer, Nfa& nfa) {
    if (explorer.full()) explorer.flush({});
    for (std::size_t each = 0; each < doomed_.size(); ++each)
      doomed_[each].state = explorer.restore(saved_[each].first);
    nfa.clear();
    for (const auto& [state, start] : std::span(saved_).subspan(doomed_.size()))
      nfa.add(explorer.restore(state), start);
  }

  Search& search_;
  const Analysis& analysis_;
  bool longest_;
  bool anchored_;  // A match starts only where the search does, or where the last one ended.
  std::size_t most_held_;
  std::size_t at_;      // `nowhere` once it has taken the step over the end.
  std::size_t origin_;  // No thread starts before this.
  std::deque<Match> held_;
  bool is_full_ = false;
  // If it is full, the threads just after the last held match. They fail if that is final, and then
  // rejoin in the first step from its end.
  std::vector<Nfa::Thread> doomed_;
  bool rejoins_ = false;
  std::vector<std::pair<table::Snapshot, std::size_t>> saved_;  // The doomed, and then the threads.
};

}  // namespace

Outcome run_nfa(Search& search, Sink& sink) { return search.run_with<NfaSearch>(sink); }

}  // namespace brzo::search
