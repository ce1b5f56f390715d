// The engine of the first path, which scan/first_path/program.hpp describes. It tries each start in
// turn, up to the prefilter's literal, and then asks for the next of those.
//
// It sets nothing up, and finds a match's groups with it, so it is all that most lines pay for. It
// gives up once it has cost more than the next engine would have.
#include "search/engines/engines.hpp"
#include "search/first_turn.hpp"
#include "search/walker.hpp"

namespace brzo::search {
namespace {
using scan::first_path::Walk;

bool is_line(std::string_view text, std::size_t from) {
  return text.size() - from <= tuning::gate_text;
}

std::size_t fuel_rate(const plan::Plan& plan, bool is_slow) {
  return is_slow ? plan.first_path.line_fuel_rate : plan.first_path.fuel_rate;
}

bool is_prefiltered(const Compiled& regex) {
  return !regex.plan().at_start && regex.analysis().prefilter().on();
}

// The last start of a match whose literal is at this place.
std::size_t last_start_for(const plan::Prefilter& prefilter, std::size_t literal,
                           std::size_t from) {
  return std::max(from, literal - std::min(literal, prefilter.least_before()));
}

// Follows the first path from the starts in [from, last]. Unless it matches, `slots` stay fit for
// another walk.
class Path {
 public:
  Path(const Compiled& regex, std::string_view text, std::size_t from, std::size_t last,
       std::size_t* slots, std::size_t rate) {
    const Analysis& analysis = regex.analysis();
    const bool has_tags = slots != nullptr;
    steps_ = has_tags ? &analysis.first_path(true)->steps() : regex.plan().first_path.steps;
    walk.text = charset::bytes_of(text);
    walk.size = text.size();
    walk.start = from;
    walk.last_start = last;
    walk.slots = has_tags ? slots : spare_slots_.data();
    walk.fuel = regex.plan().first_path.free_fuel;
    walk.rate = rate;
    result = analysis.kernels().follow_first_path(*steps_, walk);
    tuning::count_reads(walk.reads);
    if (result == Walk::gave_up) clear_slots();
  }

  void clear_slots() const { std::fill_n(walk.slots, steps_->slots, nowhere); }
  // Unless it matched: the boundary before which no match starts, or `nowhere` if none is left.
  std::size_t frontier(const Compiled& regex, std::string_view text) const {
    if (walk.start > (regex.plan().at_start ? 0 : text.size())) return nowhere;
    return regex.options().unicode ? charset::next_boundary(text, walk.start) : walk.start;
  }

  Walk walk;
  Walk::Result result;

 private:
  const scan::first_path::Steps* steps_;
  std::array<std::size_t, 2> spare_slots_;
};

// A call that wants one match mostly needs one walk, and so no ledger.
template <Want Wanted>
[[gnu::flatten]] std::size_t one_walk(const Compiled& regex, std::string_view text,
                                      std::size_t from, Call& call) {
  const plan::Plan& plan = regex.plan();
  std::size_t last = plan.at_start ? 0 : text.size();
  const bool is_short = is_line(text, from);
  if (is_short ? plan.first_path.prefilters_lines : is_prefiltered(regex)) {
    const plan::Prefilter& prefilter = regex.analysis().prefilter();
    const std::size_t literal = prefilter.next_literal(text, from, nowhere, false).offset;
    if (literal == nowhere) return 0;
    const std::size_t start = prefilter.reach_back(text, from, literal);
    from = regex.options().unicode ? charset::unit_start(text, from, start) : start;
    if (!is_short) last = last_start_for(prefilter, literal, from);
  }
  const Path path(regex, text, from, last, call.slots,
                  fuel_rate(plan, is_short || call.slots != nullptr));
  const Walk& walk = path.walk;
  if (path.result == Walk::matched && walk.end != call.last_end) {
    call.match = {walk.start, walk.end, 0};
    call.has_groups = true;
    call.was_cheap = walk.furthest <= walk.end + tuning::short_text;
    return 1;
  }
  if (path.result == Walk::matched) path.clear_slots();
  from = path.frontier(regex, text);
  if (from == nowhere) return 0;
  // If the starts on a line were too many for it, so are the prefilter's candidates.
  const plan::Engine first = plan.engines.front();
  const bool sits_out = path.result == Walk::gave_up &&
                        (first == plan::Engine::first_path ||
                         (is_short && first == plan::Engine::search_at_candidates &&
                          is_prefiltered(regex) && !plan.first_path.prefilter_is_finer));
  const std::size_t returns_at =
      std::max(walk.furthest + 1, from + tuning::prefilter_terms.first_pause);
  return go_on_with_driver(regex, text, Wanted, call, {from, 0, sits_out ? returns_at : 0});
}

}  // namespace

[[gnu::flatten]] Outcome run_first_path(Search& search, Sink& sink) {
  const Compiled& regex = search.regex;
  const bool has_prefilter = is_prefiltered(regex);
  const tuning::BackoffTerms& terms = tuning::prefilter_terms;
  const std::size_t rate =
      fuel_rate(regex.plan(), is_line(search.text, search.frontier) || sink.slots != nullptr);
  scan::HitList hits(regex.analysis().tuning().shrink);
  do {
    const std::size_t before = search.frontier;
    std::size_t last = std::min(regex.plan().at_start ? 0 : search.text.size(), sink.last_start);
    bool is_blind = false;
    if (has_prefilter) {
      const std::size_t literal = search.next_candidate(regex.analysis(), sink.last_start, &hits);
      if (search.finished()) return {};
      last = last_start_for(*search.cursor.prefilter, literal, search.frontier);
      is_blind = search.cursor.literal.buckets == 0;
    }
    const Path path(regex, search.text, search.frontier, last, sink.slots, rate);
    search.ledger.reach(path.walk.furthest);
    search.ledger.charge(path.walk.reads);
    if (path.result == Walk::matched) {
      search.emit(sink, {path.walk.start, path.walk.end, 0});
      sink.has_groups = sink.is_full();
      if (sink.is_full()) return {};
      path.clear_slots();
    } else {
      search.frontier = path.frontier(regex, search.text);
    }
    if (search.finished()) return {};

    const std::size_t passed = search.frontier - before;
    const bool is_stuck = is_blind || path.result == Walk::gave_up;
    const std::size_t cost =
        is_stuck ? static_cast<std::size_t>(terms.most_loss + terms.most_gain) + passed + 1
                 : (tuning::walk_fuel + path.walk.spent) / rate;
    const std::size_t pause =
        search.first_path_backoff.charge(terms, cost, passed, regex.analysis().tuning().shrink);
    if (pause > 0) return give_up(pause);
  } while (search.goes_on(sink));
  return {};
}

[[gnu::flatten]] Anchored match_from(const Compiled& regex, LookTests& tests, std::size_t start,
                                     std::size_t* slots) {
  const plan::Plan& plan = regex.plan();
  if (plan.at_start && start > 0) return {nowhere, start, 0, false};
  if (plan.first_path.steps != nullptr && plan.first_path.follows_matches) {
    const std::string_view text = tests.text();
    const unsigned byte =
        start < text.size() ? charset::bytes_of(text)[start] : scan::first_path::edge;
    if ((plan.first_path.steps->starts->bits[byte / 64] >> byte % 64 & 1) == 0)
      return {nowhere, start, 0, false};
    const Path path(regex, text, start, start, slots, fuel_rate(plan, true));
    if (path.result != Walk::gave_up)
      return {path.result == Walk::matched ? path.walk.end : nowhere, path.walk.furthest, 0, true};
  }
  const Reached reached = walk_one_thread<false>(
      regex.analysis().tables().lease(table::Kind::anchored), tests, start, nowhere);
  return {reached.match, reached.read_to, reached.pattern, false};
}

constinit const FirstTurns first_path_first_turns{one_walk<Want::any>, one_walk<Want::match>,
                                                  first_turn<run_first_path, Want::count>,
                                                  one_walk<Want::match>};

}  // namespace brzo::search
