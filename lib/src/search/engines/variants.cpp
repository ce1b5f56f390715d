// The engine for patterns whose match depends on where the last one ended: see rewrite/origin.hpp.
//
// For `\Ga|b` in `aaxab`, a walk of the variant `a|b` from the origin finds the first `a`, and from
// there the second. At `x` it finds none, so the search goes on with the variant `b`, by a plan of
// its own.
//
// A variant's own search is faster than a walk for each match, since it finds many at a time. So
// the far variant always looks ahead, and the one for the origin does once several matches have
// touched.
#include "search/driver.hpp"
#include "search/engines/engines.hpp"
#include "search/first_turn.hpp"

namespace brzo::search {
namespace {
using rewrite::Variants;

std::size_t near_places(const Variants& variants) {
  return std::max<std::size_t>(variants.near, 1);
}

// The variant for a place near the origin; `nowhere` if no match can start there.
std::size_t variant_at(const Variants& variants, std::size_t distance, bool follows_empty) {
  if (variants.retries && follows_empty) return variants.has_retry ? variants.retry() : nowhere;
  return variants.never_match[variants.at(distance)] ? nowhere : variants.at(distance);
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
      const Anchored found = match_from(variant, tests, from);
      // An empty match that is passed over stands at the origin, and so does not move it.
      if (found.end != nowhere && found.end != call.last_end) {
        call.match = {from, found.end, number * variants.patterns + found.pattern};
        return 1;
      }
    }
    from = after_character(text, from, sequel.options().unicode);
    if (from == nowhere) return 0;
  }
  if (variants.never_match[Variants::far]) return 0;
  call.match = copy_of(find(sequel.variant(Variants::far), text, from));
  return call.match.start != nowhere ? 1 : 0;
}

// The tests of a variant's lookarounds, which outlast this engine's turn if they remember anything.
LookTests& tests_of(Search& search, std::size_t number, LookTests& none) {
  return none.analysis().facts().looks &&
                 !none.analysis().tables().symbols().lookarounds().all_near()
             ? search.tests.of_part(number, none.analysis())
             : none;
}

// The next matches of one variant. They stay good unless another variant's match ends inside one.
// Then its search starts again, and the ledger is charged for what it had read ahead.
class Leads {
 public:
  Leads(Search& search, std::size_t number)
      : search_(search),
        number_(number),
        regex_(search.regex.variant(number)),
        none_(regex_.analysis(), search.text) {}

  // The variant's first match from the frontier on. If that is null, `searched_to` is past
  // `last_start`.
  const Match* next(std::size_t last_start) {
    bool is_astray = false;
    for (; !left_.empty() && left_[0].start < search_.frontier; left_ = left_.subspan(1))
      is_astray = left_[0].end >= search_.frontier;
    if (is_astray || left_.empty()) fill(last_start, is_astray);
    return left_.empty() ? nullptr : left_.data();
  }
  std::size_t searched_to() const { return driver_ ? driver_->search().frontier : nowhere; }

  void emit_next(Sink& sink) {
    const Variants& variants = search_.regex.variants();
    search_.emit_and_resume(
        sink, {left_[0].start, left_[0].end, number_ * variants.patterns + left_[0].pattern},
        variants.retries);
    left_ = left_.subspan(1);
  }

 private:
  [[gnu::noinline]] void fill(std::size_t last_start, bool is_astray) {
    const std::size_t from = search_.frontier;
    left_ = {};
    if (driver_ && (is_astray || searched_to() < from || driver_->search().last_end == from)) {
      search_.ledger.charge(std::max(read_to(), from) - from);
      is_astray ? driver_.reset() : driver_->skip_to(from, nowhere);
    }
    if (!driver_) {
      if (!passes_gate(regex_, search_.text, from)) return;
      driver_.emplace(regex_, tests_of(search_, number_, none_), from).keep_memory();
    }
    wanted_ = is_astray ? 1 : std::min(2 * wanted_ + 1, tuning::batch_matches);
    // The first few take no memory, since most texts have no more.
    const bool are_few = wanted_ <= few_.size();
    Sink found{.room = are_few ? std::span(few_).first(wanted_) : std::span(many_),
               .store = are_few ? nullptr : &many_,
               .enough = wanted_,
               .deadline = 2 * from + 1024,
               .last_start = last_start};
    driver_->run(found);
    search_.ledger.reach(read_to());
    left_ = found.room.first(found.count);
  }

  std::size_t read_to() const {
    return std::max(driver_->search().ledger.furthest(),
                    std::min(searched_to(), search_.text.size()));
  }

  Search& search_;
  std::size_t number_;
  const Compiled& regex_;
  LookTests none_;
  std::optional<Driver> driver_;
  std::array<Match, 7> few_;
  std::vector<Match> many_;
  std::size_t wanted_ = 0;
  std::span<const Match> left_;
};

class VariantSearch final : public EngineMemory {
 public:
  explicit VariantSearch(Search& search) : search_(search), variants_(search.regex.variants()) {}

  [[gnu::flatten]] Outcome run(Sink& sink) {
    while (search_.goes_on(sink)) {
      const std::size_t distance = search_.distance(near_places(variants_));
      distance < near_places(variants_) ? go_near(sink, distance) : go_far(sink);
    }
    return {};
  }

 private:
  // Takes the first match that starts near the origin, or else passes those places.
  void go_near(Sink& sink, std::size_t distance) {
    if (distance == 0 && take_lead(sink)) return;
    for (; distance < near_places(variants_) && !search_.finished(); ++distance) {
      const std::size_t from = search_.frontier;
      const std::size_t number = variant_at(variants_, distance, search_.last_end == from);
      const Anchored found =
          number != nowhere ? walk(number, from) : Anchored{nowhere, 0, 0, false};
      if (found.end != nowhere) {
        touching_ = distance == 0 && found.end > from ? touching_ + 1 : 0;
        return search_.emit_and_resume(
            sink, {from, found.end, number * variants_.patterns + found.pattern},
            variants_.retries);
      }
      search_.frontier = after_character(search_.text, from, search_.unicode);
    }
    touching_ = 0;
  }

  [[gnu::noinline]] Anchored walk(std::size_t number, std::size_t from) {
    const Compiled& variant = search_.regex.variant(number);
    LookTests none(variant.analysis(), search_.text);
    const Anchored found = match_from(variant, tests_of(search_, number, none), from);
    // Each of the places near one origin may read the same text, so it takes a share.
    const std::size_t read = found.read_to - from;
    search_.ledger.reach(found.read_to);
    search_.ledger.charge(variants_.near > 1 ? read / variants_.near : read);
    return found;
  }

  // It looks ahead only in proportion to the matches that have touched so far.
  bool take_lead(Sink& sink) {
    if (touching_ < search_.regex.analysis().tuning().shrunk(tuning::touching_matches))
      return false;
    if (!at_origin_) at_origin_.emplace(search_, variants_.at(0));
    const Match* const lead = at_origin_->next(search_.frontier + 8 * touching_);
    if (lead == nullptr || lead->start != search_.frontier || lead->size() == 0) return false;
    at_origin_->emit_next(sink);
    ++touching_;
    return true;
  }

  void go_far(Sink& sink) {
    if (variants_.never_match[Variants::far]) {
      search_.finish();
    } else if ((far_ ? *far_ : far_.emplace(search_, Variants::far)).next(sink.last_start) !=
               nullptr) {
      far_->emit_next(sink);
    } else {
      search_.frontier = far_->searched_to();
    }
  }

  Search& search_;
  const Variants& variants_;
  std::optional<Leads> far_, at_origin_;
  std::size_t touching_ = 0;  // The last so many matches each started where the one before ended.
};

std::size_t count_all(const Compiled& sequel, std::string_view text, std::size_t from, Call& call) {
  return go_on_with_driver(sequel, text, Want::count, call, {from});
}

}  // namespace

Outcome run_variants(Search& search, Sink& sink) { return search.run_with<VariantSearch>(sink); }

constinit const FirstTurns variants_first_turns{find_one, find_one, count_all};

}  // namespace brzo::search
