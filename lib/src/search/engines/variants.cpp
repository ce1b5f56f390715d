// The engine for patterns whose match depends on where the last one ended: see
// rewrite/origin.hpp.
//
// For `\Ga|b` in `aaxab`, a walk of the variant `a|b` from the origin finds the first `a`, and from
// there the second. At `x` it finds none, so the search goes on with the variant `b`, by a plan of
// its own.
//
// That search finds several matches at a time. They stay good unless a match near the origin ends
// inside one. Then it starts again, and the ledger is charged for what it had read ahead.
#include "search/driver.hpp"
#include "search/engines/engines.hpp"
#include "search/first_turn.hpp"
#include "search/walker.hpp"

namespace brzo::search {
namespace {
using rewrite::Variants;

std::size_t near_places(const Variants& variants) {
  return std::max<std::size_t>(variants.near, 1);
}

// The variant for a place near the origin; `nowhere` if no match can start there.
std::size_t variant_at(const Variants& variants, std::size_t distance, bool follows_empty) {
  if (!variants.retries || !follows_empty) return variants.at(distance);
  return variants.has_retry ? variants.retry() : nowhere;
}

[[gnu::flatten]] Reached walk_variant(const Compiled& variant, LookTests& tests, std::size_t from) {
  return walk_one_thread<false>(variant.analysis().tables().lease(table::Kind::anchored), tests,
                                from, nowhere);
}

// A call for one match takes a few walks and one search, and so needs no ledger.
std::size_t find_one(const Compiled& sequel, std::string_view text, std::size_t from, Call& call) {
  const Variants& variants = sequel.variants();
  for (std::size_t distance = call.last_end < from ? 1 : 0; distance < near_places(variants);
       ++distance) {
    if (const std::size_t number = variant_at(variants, distance, call.last_end == from);
        number != nowhere) {
      const Compiled& variant = sequel.variant(number);
      LookTests tests(variant.analysis(), text);
      const Reached reached = walk_variant(variant, tests, from);
      call.match = {from, reached.match, number * variants.patterns + reached.pattern};
      if (reached.match != nowhere && reached.match != call.last_end) return 1;
      // An empty match that is passed over stands at the origin, and so does not move it.
    }
    from = after_character(text, from, sequel.options().unicode);
    if (from == nowhere) break;
  }
  call.match = from == nowhere ? no_match : find(sequel.variant(Variants::far), text, from);
  return call.match.start != nowhere ? 1 : 0;
}

class VariantSearch final : public EngineMemory {
 public:
  explicit VariantSearch(Search& search) : search_(search), variants_(search.regex.variants()) {}

  Outcome run(Sink& sink) {
    while (search_.goes_on(sink)) {
      const std::size_t distance = search_.distance(near_places(variants_));
      distance < near_places(variants_) ? try_near(sink, distance) : go_far(sink);
    }
    return {};
  }

 private:
  LookTests& tests_of(std::size_t number, LookTests& none) const {
    const Compiled& variant = search_.regex.variant(number);
    return variant.plan().looks ? search_.tests.of_part(number, variant.analysis()) : none;
  }

  void try_near(Sink& sink, std::size_t distance) {
    const std::size_t from = search_.frontier;
    if (const std::size_t number = variant_at(variants_, distance, search_.last_end == from);
        number != nowhere) {
      const Compiled& variant = search_.regex.variant(number);
      LookTests none(variant.analysis(), search_.text);
      const Reached reached = walk_variant(variant, tests_of(number, none), from);
      // Each of the places near one origin may read the same text.
      search_.ledger.note(reached.read_to - (reached.read_to - from) / near_places(variants_),
                          reached.read_to);
      if (reached.match != nowhere) {
        return search_.emit_and_resume(
            sink, {from, reached.match, number * variants_.patterns + reached.pattern},
            variants_.retries);
      }
    }
    search_.frontier = after_character(search_.text, from, search_.unicode);
  }

  void go_far(Sink& sink) {
    const std::size_t from = search_.frontier;
    bool is_astray = false;
    for (; !leads_.empty() && leads_[0].start < from; leads_ = leads_.subspan(1))
      is_astray = leads_[0].end >= from;
    if (is_astray) leads_ = {};
    if (leads_.empty()) find_leads(sink.last_start, is_astray);
    if (leads_.empty()) return;
    search_.emit_and_resume(sink, leads_[0], variants_.retries);
    leads_ = leads_.subspan(1);
  }

  // If there are none, it moves the frontier.
  void find_leads(std::size_t last_start, bool is_astray) {
    const Compiled& far = search_.regex.variant(Variants::far);
    const std::size_t from = search_.frontier;
    if (!passes_gate(far, search_.text, from)) {
      search_.finish();
      return;
    }
    if (far_ && (is_astray || far_->search().frontier < from || far_->search().last_end == from)) {
      search_.ledger.charge(std::max(read_to(), from) - from);
      is_astray ? far_.reset() : far_->skip_to(from, nowhere);
    }
    if (!far_) {
      far_.emplace(far, tests_of(Variants::far, none_.emplace(far.analysis(), search_.text)), from);
      far_->keep_memory();
    }
    wanted_ = is_astray ? 1 : std::min(2 * wanted_ + 1, room_.size());
    Sink found{.room = std::span(room_).first(wanted_),
               .enough = wanted_,
               .deadline = 2 * from + 1024,
               .last_start = last_start};
    far_->run(found);
    search_.ledger.reach(read_to());
    leads_ = found.room.first(found.count);
    if (leads_.empty()) search_.frontier = far_->search().frontier;
  }

  std::size_t read_to() const {
    const Search& own = far_->search();
    return std::max(own.ledger.furthest(), std::min(own.frontier, search_.text.size()));
  }

  Search& search_;
  const Variants& variants_;
  std::optional<LookTests> none_;
  std::optional<Driver> far_;
  std::array<Match, 63> room_;
  std::size_t wanted_ = 0;
  std::span<const Match> leads_;  // The next matches of the far variant.
};

std::size_t count_all(const Compiled& sequel, std::string_view text, std::size_t from, Call& call) {
  return go_on_with_driver(sequel, text, Want::count, call, {from});
}

}  // namespace

Outcome run_variants(Search& search, Sink& sink) { return search.run_with<VariantSearch>(sink); }

constinit const FirstTurns variants_first_turns{find_one, find_one, count_all};

}  // namespace brzo::search
