// The search table: a thread starts at every place until one matches. When the last thread ends,
// the cell goes straight on into the next search.
#include <algorithm>

#include "table/automaton.hpp"

namespace brzo::table {
namespace {

// Opens the tiers of the next state in turn.
class Tiers {
 public:
  static constexpr std::uint32_t last = ~std::uint32_t{0};

  Tiers(NextState& next, const Source& source) : next_(next), source_(source) {}

  // An empty tier is kept only if it is the first.
  void move_to(std::uint32_t tier) {
    if (!source_.track_starts && !source_.longest && tier == leading_tier) ++tier;
    for (; tier_ < tier && tier_ <= leading_tier; ++tier_) next_.close_tier();
    if (tier_ < tier && source_.longest && !next_.tier_is_empty()) next_.close_tier();
    tier_ = std::max(tier_, tier);
  }

 private:
  NextState& next_;
  const Source& source_;
  std::uint32_t tier_ = leading_tier;
};

Step step(Automaton& automaton, ClassId symbol, charset::ListTable&) {
  const Automaton::View& old = automaton.view(symbol);
  const Automaton::View& first = automaton.start_view(symbol);
  const std::span<const std::uint32_t> opening = automaton.opening(symbol);
  const bool track = automaton.source().track_starts;
  NextState& next = automaton.next();
  Tiers tiers(next, automaton.source());

  bool alive = false;
  automaton.follow(old, symbol, [&](const derive::Entry& entry) {
    const std::uint32_t own = automaton.tier_of(entry);
    tiers.move_to(track ? own : own + 1);
    alive = next.keep(entry.partial) || alive;
  });

  Cell flags = 0;
  std::uint32_t pattern = 0;
  if (old.is_done()) {
    const bool leads = track && automaton.tier_of(old.done) == leading_tier;
    flags = flag::match | (leads ? 0 : flag::start_unknown);
    pattern = old.patterns[0];
  }
  const bool searches = automaton.searching() && !old.is_done();
  if (alive && !searches) return automaton.finish(symbol, flags, {pattern});

  // A new thread starts here: of this search or, if that is over, of the next.
  automaton.consult(first, symbol);
  const bool leads = !alive;
  flags |= (leads ? flag::start : 0) | (searches ? 0 : flag::stop);
  tiers.move_to(leads && track ? leading_tier : Tiers::last);
  for (const std::uint32_t partial : opening) alive = next.keep(derive::TermId{partial}) || alive;

  // The next search passes over an empty match here, since the last match ends here too.
  bool goes_on = automaton.starts_anywhere();
  if (searches && first.is_done()) {
    pattern = first.patterns[0];
    flags = !alive ? flag::match | flag::stop
                   : flag::match | (leads ? flag::start : flag::start_unknown);
    goes_on = goes_on && !alive;
  }
  if (!alive && !goes_on) flags |= flag::stop;
  return automaton.finish(symbol, flags, {pattern}, goes_on);
}

}  // namespace

constinit const Traits search_traits{.name = "search",
                                     .step = step,
                                     .unanchored = true,
                                     .picks_winner = true,
                                     .restarts = true,
                                     .numbered = true,
                                     .skips = true};

}  // namespace brzo::table
