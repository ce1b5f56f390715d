// Reading a state as a linear form that is cut at a match, and putting a new state together.
#include "table/automaton.hpp"

#include <algorithm>
#include <utility>

#include "derive/lower.hpp"

namespace brzo::table {
namespace {
using derive::Entry;
using derive::Kind;
using derive::TermId;

TermId root_of(derive::Terms& terms, const Source& source, Job job) {
  const bool numbered = source.trees.size() > 1 && job != Job::whole && job != Job::reverse;
  const derive::Lowering lowering{.marks = job == Job::captures, .backward = job == Job::reverse};
  std::vector<TermId> patterns;
  for (std::uint32_t number = 0; number < source.trees.size(); ++number) {
    const TermId term = derive::lower(terms, source.trees[number], number, lowering);
    patterns.push_back(numbered ? terms.concat(term, terms.leaf(Kind::accept, number)) : term);
  }
  return terms.alternate(patterns);
}

}  // namespace

Automaton::Automaton(const Source& source, Job job)
    : source_(source),
      job_(job),
      derivatives_(
          {*source.symbols, job == Job::captures || (job == Job::search && !source.longest)}),
      root_(root_of(derivatives_.terms(), source, job)),
      base_terms_(terms().size()),
      base_bytes_(derivatives_.bytes()) {
  starts_anywhere_ = (job == Job::search || job == Job::overlaps) && can_start_inside();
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

bool Automaton::has_payloads() const {
  return job_ >= Job::captures || (job_ == Job::search && source_.trees.size() > 1);
}

std::vector<std::uint32_t> Automaton::start(Side before) const {
  const auto header = static_cast<std::uint32_t>(terms()[root_].looks ? before : Side::other);
  if (job_ == Job::search || job_ == Job::overlaps) return {header | searching};
  if (root_ == TermId::nothing) return dead();
  return {header, index(root_)};
}

void Automaton::open(State state) {
  header_ = state[0];
  rests_.clear();
  group_of_.clear();
  looks_ = false;
  std::uint32_t group = job_ == Job::search ? doomed_group : leading_group;
  for (const std::uint32_t word : state.subspan(1)) {
    rests_.push_back(static_cast<TermId>(word));
    group_of_.push_back(group);
    looks_ = looks_ || terms()[rests_.back()].looks;
    if (word == group_end) ++group;
  }
  for (View& each : views_) each.ready = false;
}

void Automaton::look(std::span<const TermId> rests, Side after, bool is_start, View& view) {
  const auto before = static_cast<Side>(header_ & 0xFF);
  const derive::Context context = job_ == Job::reverse ? source_.symbols->context(after, before)
                                                       : source_.symbols->context(before, after);
  view.form.clear();
  view.patterns.clear();
  derivatives_.linear_form(rests, context, view.form);
  const auto group = [&](const Entry& entry) {
    return is_start ? leading_group : group_of_[entry.origin];
  };
  // A match outranks all after it if leftmost-first, and else the attempts that started later.
  const bool first_wins = !source_.longest && terms().priority();
  std::size_t kept = 0;
  for (const Entry& entry : view.form.entries) {
    if (!view.patterns.empty() && (first_wins || group(entry) != group(view.done))) break;
    if (entry.set != derive::done) {
      view.form.entries[kept++] = entry;
    } else if (group(entry) != doomed_group && !(is_start && source_.tokens)) {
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
std::uint32_t Automaton::opening(ClassId symbol) {
  const derive::Symbols& symbols = *source_.symbols;
  std::vector<std::uint32_t>& ids = opening_ids_[terms()[root_].looks ? header_ & 0xFF : 0];
  if (ids.empty()) ids.resize(charset::index(symbols.end()) + 1, none);
  if (ids[charset::index(symbol)] != none) return ids[charset::index(symbol)];
  scratch_.clear();
  const std::vector<Entry>& entries = start_view(symbols.side(symbol)).form.entries;
  work_ += entries.size() / 4;
  for (const Entry& entry : entries) {
    if (symbol != symbols.end() && symbols.alphabet().contains(entry.set, symbol)) {
      scratch_.push_back(index(entry.rest));
    }
  }
  return ids[charset::index(symbol)] = openings_.intern(scratch_);
}

void Automaton::begin_state() {
  next_.assign(1, 0);
  group_start_ = 1;
  if (++steps_ == 0) {
    seen_.clear();
    steps_ = 1;
  }
  if (seen_.size() < terms().size()) seen_.resize(terms().size() + 32);
}

// Adds a rest to the next state, unless an earlier one matches all that it does.
bool Automaton::keep(TermId rest) {
  if (std::exchange(seen_[index(rest)].step, steps_) == steps_) return false;
  const auto [head, tail] = terms().split(rest);
  const derive::Term& count = terms()[head];
  if (count.kind == Kind::repeat) {
    // r{a,b}·t holds r{c,d}·t if a ≤ c and d ≤ b.
    Seen& family = seen_[index(tail)];
    if (std::exchange(family.count_step, steps_) == steps_) {
      const derive::Term& earlier = terms()[terms().split(TermId{next_[family.count_at]}).first];
      const bool comparable = earlier.kind == Kind::repeat && earlier.head == count.head &&
                              terms().split(TermId{next_[family.count_at]}).second == tail;
      if (comparable && earlier.value <= count.value && count.max <= earlier.max) return false;
      // If t may be empty and a ≤ c, the earlier one matches first, and a search then drops this.
      const bool is_outranked = job_ == Job::search && terms()[tail].nullable &&
                                (terms().priority() || family.count_at < group_start_);
      if (comparable && earlier.value <= count.value && is_outranked) return false;
      if (comparable && count.value <= earlier.value && earlier.max <= count.max &&
          !terms().priority() && family.count_at >= group_start_) {
        next_[family.count_at] = index(rest);
        return true;
      }
    }
    family.count_at = static_cast<std::uint32_t>(next_.size());
  }
  next_.push_back(index(rest));
  return true;
}

// The order within a group matters only for priority, and never among the doomed.
void Automaton::sort_group() {
  if (terms().priority() && (job_ != Job::search || group_start_ > 1)) return;
  std::sort(next_.begin() + static_cast<std::ptrdiff_t>(group_start_), next_.end());
}

void Automaton::close_group() {
  sort_group();
  next_.push_back(group_end);
  group_start_ = next_.size();
}

State Automaton::finish_state(Side before, bool searches) {
  sort_group();
  while (next_.size() > 1 && next_.back() == group_end) next_.pop_back();
  const auto looks = [&](std::uint32_t rest) { return terms()[TermId{rest}].looks; };
  const bool side_matters = ((job_ == Job::search || searches) && terms()[root_].looks) ||
                            std::any_of(next_.begin() + 1, next_.end(), looks);
  next_[0] = static_cast<std::uint32_t>(side_matters ? before : Side::other);
  if (searches) next_[0] |= searching;
  work_ += next_.size();
  return next_;
}

std::vector<std::uint32_t> Automaton::with_doomed(State state, State failed, bool all) {
  begin_state();
  for (const std::uint32_t word : failed.subspan(1)) {
    if (word == group_end && !all) break;
    if (word != group_end) keep(TermId{word});
  }
  for (const std::uint32_t word : state.subspan(1)) {
    if (word == group_end) {
      close_group();
    } else {
      keep(TermId{word});
    }
  }
  finish_state(Side::other, false);
  const bool looks = terms()[root_].looks || side(state) != Side::other;
  next_[0] = (state[0] & searching) | (looks ? state[0] : failed[0] & 0xFF);
  return next_;
}

std::vector<std::uint32_t> Automaton::without_new_attempts(State state) {
  std::vector<std::uint32_t> result(state.begin(), state.end());
  result[0] &= ~searching;
  return result;
}

TermId Automaton::term_of(State state) {
  std::vector<TermId> rests;
  for (const std::uint32_t word : state.subspan(1)) rests.push_back(TermId{word});
  return derivatives_.terms().unite(rests);
}

}  // namespace brzo::table
