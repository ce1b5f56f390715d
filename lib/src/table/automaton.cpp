// Reading a state as a linear form that is cut at a match.
#include "table/automaton.hpp"

#include <algorithm>
#include <utility>

#include "derive/lower.hpp"

namespace brzo::table {
namespace {
using derive::Entry;
using derive::TermId;

// a·r | a·s = a·(r|s), which holds where no path outranks another. A thousand patterns that begin
// alike are then one thread for as long as they agree.
TermId factored(derive::Terms& terms, std::span<TermId> choices, std::size_t depth) {
  constexpr std::size_t deepest = 48;
  const auto head_of = [&](TermId term) { return terms.split(term).first; };
  std::vector<TermId> common;
  while (choices.size() > 1 && choices[0] != TermId::epsilon &&
         std::ranges::all_of(choices,
                             [&](TermId each) { return head_of(each) == head_of(choices[0]); })) {
    common.push_back(head_of(choices[0]));
    for (TermId& each : choices) each = terms.split(each).second;
  }
  std::ranges::stable_sort(choices, {}, head_of);
  std::vector<TermId> branches;
  for (std::span<TermId> left = choices; !left.empty();) {
    std::size_t alike = 1;
    while (depth < deepest && left[0] != TermId::epsilon && alike < left.size() &&
           head_of(left[alike]) == head_of(left[0]))
      ++alike;
    branches.push_back(alike == 1 ? left[0] : factored(terms, left.first(alike), depth + 1));
    left = left.subspan(alike);
  }
  TermId result = terms.alternate(branches);
  for (; !common.empty(); common.pop_back()) result = terms.concat(common.back(), result);
  return result;
}

TermId root_of(derive::Terms& terms, const Source& source, const Traits& traits,
               std::size_t variant) {
  const bool numbered = source.is_list() && traits.numbered;
  derive::Lowering lowering{.tags = traits.tags, .backward = traits.backward};
  if (const derive::Look* const part = source.part) {
    lowering.root = part->body;
    return derive::lower(terms, source.trees[part->tree], part->tree, lowering);
  }
  std::vector<TermId> patterns;
  const std::size_t count = source.trees.size() / source.variants;
  for (auto number = static_cast<std::uint32_t>(variant * count); patterns.size() < count;
       ++number) {
    const TermId term = derive::lower(terms, source.trees[number], number, lowering);
    patterns.push_back(numbered ? terms.concat(term, terms.leaf(derive::Kind::accept, number))
                                : term);
  }
  return numbered && traits.unanchored && !traits.picks_winner ? factored(terms, patterns, 0)
                                                               : terms.alternate(patterns);
}

auto roots_of(derive::Terms& terms, const Source& source, const Traits& traits) {
  boost::container::small_vector<TermId, 1> roots;
  while (roots.size() < source.variants)
    roots.push_back(root_of(terms, source, traits, roots.size()));
  return roots;
}

TermId first_memory(derive::Terms& terms, const Source& source) {
  const std::span<const derive::Look> looks = source.symbols->lookarounds().all();
  TermId chain = TermId::epsilon;
  for (std::uint32_t id = 0; id < looks.size(); ++id) {
    if (!looks[id].behind || looks[id].near) continue;
    const TermId body = derive::lower(terms, source.trees[looks[id].tree], looks[id].tree,
                                      {.root = looks[id].body});
    chain =
        terms.concat(terms.intern({.kind = derive::Kind::known, .head = body, .value = id}), chain);
  }
  return chain;
}

}  // namespace

Automaton::Automaton(const Source& source, Kind kind)
    : source_(source),
      traits_(&traits_of(kind)),
      behind_(traits_->backward ? source.symbols->after() : source.symbols->before()),
      ahead_(traits_->backward ? source.symbols->before() : source.symbols->after()),
      carried_(source.carried != nullptr
                   ? *source.carried
                   : std::vector<bool>(source.symbols->lookarounds().all().size())),
      derivatives_({*source.symbols, traits_->tags || (traits_->picks_winner && !source.longest)},
                   traits_->never_tests ? nullptr : &carried_),
      roots_(roots_of(derivatives_.terms(), source, *traits_)),
      root_(roots_[0]),
      first_memory_(traits_->never_tests ? first_memory(derivatives_.terms(), source)
                                         : TermId::epsilon),
      base_terms_(terms().size()),
      base_bytes_(derivatives_.bytes()),
      start_views_(traits_->unanchored ? behind_.size() + 1 : 0),
      opening_ids_(start_views_.size()),
      views_(source.symbols->looks() ? ahead_.size() : 1),
      next_(terms(), *traits_) {
  starts_anywhere_ = traits_->unanchored && can_start_inside();
}

bool Automaton::can_start_inside() {
  if (source_.tokens) return false;
  if (!terms()[root_].looks) return true;
  for (std::uint32_t before = 0; before < behind_.size(); ++before) {
    if (before == index(Side::edge)) continue;
    header_ = before;
    for (std::size_t after = 0; after < ahead_.size(); ++after) {
      const View& first = start_view(static_cast<Side>(after));
      if (!first.form.entries.empty() || first.is_done() || first.has_tests) return true;
    }
  }
  return false;
}

std::vector<std::uint32_t> Automaton::start(Side before, std::size_t variant) const {
  const TermId root = roots_[variant];
  if (first_memory_ != TermId::epsilon)
    return {static_cast<std::uint32_t>(before) | knows_bit, index(first_memory_), index(root)};
  const auto header = static_cast<std::uint32_t>(terms()[root].looks ? before : Side::other);
  if (traits_->unanchored) return {header | searching_bit};
  if (root == TermId::nothing) return {dead_state.begin(), dead_state.end()};
  return {header, index(root)};
}

void Automaton::open(State state) {
  header_ = state[0];
  partials_.clear();
  tier_of_.clear();
  looks_ = false;
  known_ = (header_ & knows_bit) != 0 ? TermId{state[1]} : TermId::epsilon;
  if (known_ != TermId::epsilon && traits_->unanchored) {
    start_views_.back().clear();
    opening_ids_.back().clear();
  }
  std::uint32_t tier = leading_tier;
  for (const std::uint32_t word : partials_of(state)) {
    partials_.push_back(static_cast<TermId>(word));
    tier_of_.push_back(tier);
    looks_ = looks_ || terms()[partials_.back()].looks;
    if (word == tier_end) ++tier;
  }
  for (View& each : views_) each.ready = false;
}

derive::Context Automaton::context(Side next) const {
  const auto last = static_cast<Side>(header_ & side_bits);
  derive::Context context = traits_->backward ? source_.symbols->context(next, last)
                                              : source_.symbols->context(last, next);
  context.backward = traits_->backward;
  context.known = known_;
  return context;
}

void Automaton::look(std::span<const TermId> partials, Side after, bool is_start, View& view) {
  view.form.clear();
  view.patterns.clear();
  view.has_tests = false;
  view.test = derive::LookId::none;
  derivatives_.linear_form(partials, context(after), view.form);
  const auto tier = [&](const Entry& entry) {
    return is_start ? leading_tier : tier_of_[entry.origin];
  };
  // A match outranks all after it if leftmost-first, and else the threads that started later.
  const bool first_wins = !source_.longest && terms().priority();
  std::size_t kept = 0;
  for (const Entry& entry : view.form.entries) {
    if (!view.patterns.empty() && (first_wins || tier(entry) != tier(view.done))) break;
    view.has_tests = view.has_tests || entry.condition.test != derive::LookId::none;
    if (entry.set != derive::done) {
      view.form.entries[kept++] = entry;
    } else if (entry.condition.test != derive::LookId::none) {
      view.test = entry.condition.test;
      break;
    } else if (!(is_start && source_.tokens) && entry.condition.pending == TermId::epsilon) {
      view.patterns.push_back(terms()[entry.partial].value);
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
  if (!result.ready) look(partials_, after, false, result);
  return result;
}

std::size_t Automaton::start_number() const {
  if (!terms()[root_].looks) return 0;
  return known_ != TermId::epsilon ? behind_.size() : header_ & side_bits;
}

const Automaton::View& Automaton::start_view(Side after) {
  const bool looks = terms()[root_].looks;
  std::vector<View>& views = start_views_[start_number()];
  views.resize(looks ? ahead_.size() : 1);
  View& result = views[looks ? index(after) : 0];
  if (!result.ready) look({&root_, 1}, after, true, result);
  return result;
}

// The number, in `openings_`, of the partial derivatives that a new thread has after one character.
std::uint32_t Automaton::opening_id(ClassId symbol) {
  const derive::Symbols& symbols = *source_.symbols;
  std::vector<std::uint32_t>& ids = opening_ids_[start_number()];
  if (ids.empty()) ids.resize(charset::index(symbols.end()) + 1, none);
  if (ids[charset::index(symbol)] != none) return ids[charset::index(symbol)];
  std::vector<std::uint32_t> partials;
  const std::vector<Entry>& entries = start_view(symbol).form.entries;
  next_.work += entries.size() / 4;
  for (const Entry& entry : entries) {
    if (symbol != symbols.end() && symbols.alphabet().contains(entry.set, symbol)) {
      partials.push_back(index(entry.partial));
    }
  }
  return ids[charset::index(symbol)] = openings_.intern(partials);
}

void Automaton::consult(const View& start, ClassId symbol) {
  if (!start.has_tests || test_ != derive::LookId::none) return;
  test_ = start.test;
  for (const Entry& entry : start.form.entries) {
    if (!at_end(symbol) && source_.symbols->alphabet().contains(entry.set, symbol)) consult(entry);
  }
}

std::vector<std::uint32_t> Automaton::with_result(bool answer) {
  derive::Terms& all = derivatives_.terms();
  const TermId known = all.intern({.kind = derive::Kind::known,
                                   .head = answer ? TermId::epsilon : TermId::nothing,
                                   .value = static_cast<std::uint32_t>(test_)});
  std::vector<std::uint32_t> state{header_ | knows_bit, index(all.concat(known, known_))};
  for (const TermId partial : partials_) state.push_back(index(partial));
  return state;
}

Step Automaton::finish(ClassId symbol, Cell flags, Payload payload, bool searches) {
  if (at_end(symbol) || (next_.partials() == 0 && !searches && !traits_->restarts)) {
    return {dead_state, flags | flag::stop, payload};
  }
  const TermId memory = first_memory_ == TermId::epsilon
                            ? first_memory_
                            : derivatives_.remember(context(ahead_[symbol]), symbol, first_memory_);
  const bool side_matters = ((traits_->restarts || searches) && terms()[root_].looks) ||
                            next_.looks() || memory != TermId::epsilon;
  const Side before = side_matters ? behind_[symbol] : Side::other;
  return {next_.finish(static_cast<std::uint32_t>(before) | (searches ? searching_bit : 0), memory),
          flags, payload};
}

std::vector<std::uint32_t> Automaton::without_new_threads(State state) {
  std::vector<std::uint32_t> result(state.begin(), state.end());
  result[0] &= ~searching_bit;
  return result;
}

TermId Automaton::term_of(State state) {
  std::vector<TermId> partials;
  for (const std::uint32_t word : partials_of(state)) partials.push_back(TermId{word});
  return derivatives_.terms().unite(partials);
}

}  // namespace brzo::table
