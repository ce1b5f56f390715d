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
//
// If the patterns have variants, a new thread takes the one for its distance from the last held
// match. A retry starts where an empty match does, and must not void it. So what a thread or a held
// match has for a start is its *rank*: twice the offset, and one more for a retry.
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
        variants_(analysis_.recipe().variants) {
    begin_at(search.frontier);
  }

  Outcome run(Sink& sink) {
    const table::Lease lease = analysis_.tables().lazy(table::Kind::anchored);
    Nfa& nfa = lease.explorer().nfa();
    restore(lease.explorer(), nfa);
    Outcome outcome;
    while (report(nfa, sink), search_.goes_on(sink)) {
      const bool waits = at_ == search_.text.size() && search_.open;
      if (waits ? !take_certain_match(lease, nfa, sink) : !step(lease, nfa)) {
        outcome.status = Outcome::needs_text;
        break;
      }
    }
    if (search_.memory != nullptr) save(lease.explorer(), nfa);
    return outcome;
  }

  void drop(std::size_t bytes) override {
    at_ -= bytes;
    floor_ -= std::min(floor_, bytes);
    for (Match& match : held_) match = {match.start - 2 * bytes, match.end - bytes, match.pattern};
    for (auto& [state, start] : saved_) start -= start == failed ? 0 : 2 * bytes;
  }

 private:
  static constexpr std::size_t failed = nowhere;  // The start of a thread that is known to fail.

  // Begins at the frontier or, to take the doomed threads along, at the end of the last match.
  void begin_at(std::size_t place) {
    at_ = place;
    floor_ = search_.frontier;
    distance_ = place == search_.origin ? 0 : search_.distance(variants_.near);
    follows_empty_ = variants_.retries && search_.last_end == place;
    is_full_ = false;
  }

  // Steps the new threads at this place, and notes in `empty` a match that takes no character.
  bool start_threads(const table::Lease& lease, Nfa& nfa, table::ClassId symbol, bool has_match,
                     Match& empty) {
    const table::Side side = scan::Reader(lease.table(), lease.first_wide())
                                 .side_before(search_.bytes(), search_.bytes() + at_);
    const auto start = [&](std::size_t variant, std::size_t rank) {
      table::Explorer& explorer = lease.explorer();
      const table::StateId first = variant == rewrite::Variants::far
                                       ? lease.table().start(side)
                                       : explorer.add(explorer.automaton().start(side, variant));
      return step_thread(lease, nfa, {first, rank}, symbol, empty);
    };
    if (!follows_empty_ && !start(variants_.at(has_match ? 0 : distance_), 2 * at_)) return false;
    return !variants_.has_retry || (!follows_empty_ && empty.start == nowhere) ||
           start(variants_.retry(), 2 * at_ + 1);
  }

  // At the end of an open text, takes the leading thread's match if no more input can change it.
  // Patterns with no variants leave that to the stream's tail.
  bool take_certain_match(const table::Lease& lease, Nfa& nfa, Sink& sink) {
    const std::span<const Nfa::Thread> all = nfa.threads();
    if (variants_.patterns == 0 || all.empty() || all[0].start == failed ||
        (longest_ && all.size() > 1 && all[1].start == all[0].start))
      return false;
    const auto [state, rank] = all[0];
    const derive::TermId term{lease.explorer().state(state).back()};
    if (lease.explorer().automaton().terms()[term].looks) return false;
    for (std::size_t id = lease.table().steps(); id-- > 0;) {
      const table::Cell cell = nfa.cell(state, table::ClassId(id));
      if ((cell & table::flag::match) == 0 || table::target(cell) != lease.table().dead())
        return false;
    }
    const std::size_t pattern = lease.table().payload(state, table::ClassId{});
    search_.emit_and_resume(sink, {rank / 2, at_, pattern}, variants_.retries);
    held_.clear();
    doomed_.clear();
    nfa.clear();
    begin_at(at_);
    return true;
  }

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
    const bool starts = (has_match ? kept + 1 < most_held_ : !is_full_) && at_ >= floor_ &&
                        (!anchored_ || has_match || at_ == floor_);
    Match empty = no_match;
    if (is_decided && starts) is_decided = start_threads(lease, nfa, symbol, has_match, empty);
    if (!is_decided) {
      nfa.undo_step();
      return false;
    }

    if (std::exchange(rejoins_, false)) doomed_.clear();
    held_.resize(kept);
    if (has_match) hold(best, nfa);
    if (empty.start != nowhere && !analysis_.tokens()) hold(empty, nfa);
    distance_ = has_match || empty.start != nowhere ? 1 : distance_ + 1;
    follows_empty_ = false;
    search_.ledger.reach(at_ + length);
    at_ = length == 0 ? nowhere : at_ + length;
    return true;
  }

  void hold(const Match& match, Nfa& nfa) {
    assert(held_.empty() || held_.back().end <= match.start / 2);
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
      const auto [rank, end, pattern] = held_.front();
      search_.emit_and_resume(is_skipped ? unheard : sink, {rank / 2, end, pattern},
                              variants_.retries);
    }
    if (held_.empty() && lead == nowhere && is_full_) {
      begin_at(search_.origin);
      nfa.clear();
      rejoins_ = true;
    } else if (held_.empty() && lead == nowhere && anchored_ && at_ > floor_) {
      search_.finish();
    } else {
      search_.frontier = std::max(search_.frontier, lead == nowhere ? at_ : lead / 2);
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
  const rewrite::Variants& variants_;
  std::size_t at_ = 0;          // `nowhere` once it has taken the step over the end.
  std::size_t floor_ = 0;       // No thread starts before this.
  std::size_t distance_ = 0;    // In characters, from the end of the last held match or the origin.
  bool follows_empty_ = false;  // Only a retry starts here.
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
