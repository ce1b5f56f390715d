// Reading a state as a linear form that is cut at a match.
#include "table/automaton.hpp"

#include <algorithm>
#include <utility>

#include "derive/lower.hpp"

namespace brzo::table {
namespace {
using derive::Entry;
using derive::TermId;

TermId root_of(derive::Terms& terms, const Source& source, const Traits& traits) {
  const bool numbered = source.trees.size() > 1 && traits.numbered;
  const derive::Lowering lowering{.marks = traits.marks, .backward = traits.backward};
  std::vector<TermId> patterns;
  for (std::uint32_t number = 0; number < source.trees.size(); ++number) {
    const TermId term = derive::lower(terms, source.trees[number], number, lowering);
    patterns.push_back(numbered ? terms.concat(term, terms.leaf(derive::Kind::accept, number))
                                : term);
  }
  return terms.alternate(patterns);
}

}  // namespace

Automaton::Automaton(const Source& source, Kind kind)
    : source_(source),
      traits_(&traits_of(kind)),
      derivatives_({*source.symbols, traits_->marks || (traits_->picks_winner && !source.longest)}),
      root_(root_of(derivatives_.terms(), source, *traits_)),
      base_terms_(terms().size()),
      base_bytes_(derivatives_.bytes()),
      next_(terms(), *traits_) {
  starts_anywhere_ = traits_->unanchored && can_start_inside();
}

bool Automaton::can_start_inside() {
  if (source_.tokens) return false;
  if (!terms()[root_].looks) return true;
  for (std::uint32_t before = 0; before < derive::side_count; ++before) {
    if (before == index(Side::edge)) continue;
    header_ = before;
    for (std::size_t after = 0; after < derive::side_count; ++after) {
      const View& first = start_view(static_cast<Side>(after));
      if (!first.form.entries.empty() || !first.patterns.empty()) return true;
    }
  }
  return false;
}

std::vector<std::uint32_t> Automaton::start(Side before) const {
  const auto header = static_cast<std::uint32_t>(terms()[root_].looks ? before : Side::other);
  if (traits_->unanchored) return {header | searching_bit};
  if (root_ == TermId::nothing) return {dead_state.begin(), dead_state.end()};
  return {header, index(root_)};
}

void Automaton::open(State state) {
  header_ = state[0];
  rests_.clear();
  tier_of_.clear();
  looks_ = false;
  std::uint32_t tier = traits_->restarts ? failed_tier : leading_tier;
  for (const std::uint32_t word : state.subspan(1)) {
    rests_.push_back(static_cast<TermId>(word));
    tier_of_.push_back(tier);
    looks_ = looks_ || terms()[rests_.back()].looks;
    if (word == tier_end) ++tier;
  }
  for (View& each : views_) each.ready = false;
}

void Automaton::look(std::span<const TermId> rests, Side after, bool is_start, View& view) {
  const auto before = static_cast<Side>(header_ & 0xFF);
  const derive::Context context = traits_->backward ? source_.symbols->context(after, before)
                                                    : source_.symbols->context(before, after);
  view.form.clear();
  view.patterns.clear();
  derivatives_.linear_form(rests, context, view.form);
  const auto tier = [&](const Entry& entry) {
    return is_start ? leading_tier : tier_of_[entry.origin];
  };
  // A match outranks all after it if leftmost-first, and else the attempts that started later.
  const bool first_wins = !source_.longest && terms().priority();
  std::size_t kept = 0;
  for (const Entry& entry : view.form.entries) {
    if (!view.patterns.empty() && (first_wins || tier(entry) != tier(view.done))) break;
    if (entry.set != derive::done) {
      view.form.entries[kept++] = entry;
    } else if (tier(entry) != failed_tier && !(is_start && source_.tokens)) {
      view.patterns.push_back(terms()[entry.rest].value);
      if (view.patterns.size() > 1 && view.patterns.back() >= view.patterns[0]) continue;
      std::swap(view.patterns[0], view.patterns.back());
      view.done = entry;
    }
  }
  view.form.entries.resize(kept);
  view.ready = true;
}

const Automaton::View& Automaton::view(Side after) {
  View& result = views_[looks_ ? index(after) : 0];
  if (!result.ready) look(rests_, after, false, result);
  return result;
}

const Automaton::View& Automaton::start_view(Side after) {
  const bool looks = terms()[root_].looks;
  std::vector<View>& views = start_views_[looks ? header_ & 0xFF : 0];
  views.resize(looks ? derive::side_count : 1);
  View& result = views[looks ? index(after) : 0];
  if (!result.ready) look({&root_, 1}, after, true, result);
  return result;
}

// The number, in `openings_`, of the rests that a new attempt has after one character.
std::uint32_t Automaton::opening_id(ClassId symbol) {
  const derive::Symbols& symbols = *source_.symbols;
  std::vector<std::uint32_t>& ids = opening_ids_[terms()[root_].looks ? header_ & 0xFF : 0];
  if (ids.empty()) ids.resize(charset::index(symbols.end()) + 1, none);
  if (ids[charset::index(symbol)] != none) return ids[charset::index(symbol)];
  std::vector<std::uint32_t> rests;
  const std::vector<Entry>& entries = start_view(symbols.side(symbol)).form.entries;
  next_.work += entries.size() / 4;
  for (const Entry& entry : entries) {
    if (symbol != symbols.end() && symbols.alphabet().contains(entry.set, symbol)) {
      rests.push_back(index(entry.rest));
    }
  }
  return ids[charset::index(symbol)] = openings_.intern(rests);
}

Step Automaton::finish(ClassId symbol, Cell flags, Payload payload, bool searches) {
  if (at_end(symbol) || (next_.rests() == 0 && !searches && !traits_->restarts)) {
    return {dead_state, flags | flag::stop, payload};
  }
  const bool side_matters =
      ((traits_->restarts || searches) && terms()[root_].looks) || next_.looks();
  const Side before = side_matters ? source_.symbols->side(symbol) : Side::other;
  return {next_.finish(static_cast<std::uint32_t>(before) | (searches ? searching_bit : 0)), flags,
          payload};
}

std::vector<std::uint32_t> Automaton::with_failed(State state, State failed) {
  next_.begin();
  for (const std::uint32_t word : failed.subspan(1)) {
    if (word != tier_end) next_.keep(TermId{word});
  }
  for (const std::uint32_t word : state.subspan(1)) {
    if (word == tier_end) {
      next_.close_tier();
    } else {
      next_.keep(TermId{word});
    }
  }
  const bool looks = terms()[root_].looks || side(state) != Side::other;
  const State joined =
      next_.finish(looks ? state[0] : (state[0] & searching_bit) | (failed[0] & 0xFF));
  return {joined.begin(), joined.end()};
}

std::vector<std::uint32_t> Automaton::without_new_attempts(State state) {
  std::vector<std::uint32_t> result(state.begin(), state.end());
  result[0] &= ~searching_bit;
  return result;
}

TermId Automaton::term_of(State state) {
  std::vector<TermId> rests;
  for (const std::uint32_t word : state.subspan(1)) rests.push_back(TermId{word});
  return derivatives_.terms().unite(rests);
}

}  // namespace brzo::table
