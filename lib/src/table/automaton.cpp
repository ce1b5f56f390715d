// The step: take the state's linear form, cut it at a match, and keep the rests of one class.
#include "table/automaton.hpp"

#include <algorithm>
#include <utility>

#include "derive/lower.hpp"

namespace brzo::table {
namespace {
using derive::Entry;
using derive::Kind;
using derive::TermId;

constexpr std::uint32_t doomed_group = 0;
constexpr std::uint32_t leading_group = 1;
constexpr std::uint32_t group_end = index(TermId::nothing);

constexpr std::size_t index(Side side) { return static_cast<std::size_t>(side); }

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

Automaton::Step Automaton::step(ClassId symbol, charset::ListTable& notes) {
  return job_ == Job::search ? search_step(symbol) : anchored_step(symbol, notes);
}

Automaton::Step Automaton::search_step(ClassId symbol) {
  const derive::Symbols& symbols = *source_.symbols;
  const Side after = symbols.side(symbol);
  const View& old = view(after);
  const View& first = start_view(after);
  const std::uint32_t first_rests = opening(symbol);
  const bool track = source_.track_starts;

  begin_state();
  std::uint32_t group = doomed_group;
  bool alive = false;
  // Starts the rests of `next` group. An empty group is kept only if it is one of the first two.
  const auto move_to = [&](std::uint32_t next) {
    if (!track && !source_.longest && next == leading_group) ++next;
    for (; group < next && group <= leading_group; ++group) close_group();
    if (group < next && source_.longest && next_.size() > group_start_) close_group();
    group = std::max(group, next);
  };
  work_ += 8 + old.form.entries.size() / 2;
  for (const Entry& entry : old.form.entries) {
    if (symbol == symbols.end() || !symbols.alphabet().contains(entry.set, symbol)) continue;
    const std::uint32_t own = group_of_[entry.origin];
    move_to(own == doomed_group || track ? own : own + 1);
    alive = (keep(entry.rest) && own != doomed_group) || alive;
  }

  Cell flags = 0;
  std::uint32_t pattern = 0;
  if (!old.patterns.empty()) {
    const bool leads = track && group_of_[old.done.origin] == leading_group;
    flags = flag::match | (leads ? 0 : flag::late);
    pattern = old.patterns[0];
  }
  bool searches = (header_ & searching) != 0 && flags == 0;
  // With no attempt left, the next search starts here. It is of use unless it matches ε.
  const bool restarts = !alive && !searches;
  if (restarts) flags |= flag::stop;
  if (searches || restarts) {
    if (!alive) flags |= flag::fresh;
    move_to(alive || !track ? none : leading_group);
    for (const std::uint32_t rest : openings_[first_rests]) {
      alive = keep(static_cast<TermId>(rest)) || alive;
    }
    if (searches && !first.patterns.empty()) {
      flags |= flag::match | flag::late;
      pattern = first.patterns[0];
    }
    searches = starts_anywhere_ && first.patterns.empty();
    if (!alive && !searches && !restarts) flags |= flag::stop;
  }
  if (symbol == symbols.end()) return {(next_ = dead()), flags | flag::stop, pattern};
  return {finish_state(after, searches), flags, pattern};
}

// The jobs whose states have no groups.
Automaton::Step Automaton::anchored_step(ClassId symbol, charset::ListTable& notes) {
  const derive::Symbols& symbols = *source_.symbols;
  const Side after = symbols.side(symbol);
  const View& old = view(after);
  const bool searches = (header_ & searching) != 0;
  const bool at_end = symbol == symbols.end();
  const std::uint32_t first_rests = searches ? opening(symbol) : 0;
  marks_.assign(job_ == Job::captures ? old.form.marks.size() + 1 : 0, 0);
  const auto marks_of = [&](const Entry& entry) {
    return encode_marks(old.form, entry.marks, notes);
  };

  begin_state();
  const bool is_done = !old.patterns.empty();
  Cell flags = is_done && (job_ != Job::whole || at_end) ? flag::match : 0;
  scratch_.assign(job_ == Job::captures ? note::rests : 0, 0);
  work_ += 8 + old.form.entries.size() / 2;
  for (const Entry& entry : old.form.entries) {
    if (at_end || !symbols.alphabet().contains(entry.set, symbol)) continue;
    if (!keep(entry.rest) || job_ != Job::captures) continue;
    if (entry.marks != 0 || entry.origin != next_.size() - 2) flags |= flag::noted;
    scratch_.push_back(entry.origin);
    scratch_.push_back(marks_of(entry));
  }
  if (job_ == Job::captures && is_done) {
    scratch_[note::done_origin] = old.done.origin;
    scratch_[note::done_marks] = marks_of(old.done);
    scratch_[note::done_pattern] = old.patterns[0];
  }
  if (job_ == Job::overlaps) scratch_ = old.patterns;
  if (searches) {
    for (const std::uint32_t rest : openings_[first_rests]) keep(static_cast<TermId>(rest));
    const std::vector<std::uint32_t>& more = start_view(after).patterns;
    scratch_.insert(scratch_.end(), more.begin(), more.end());
    if (!more.empty()) flags |= flag::match;
  }
  const std::uint32_t payload = has_payloads() && flags != 0 ? notes.intern(scratch_) : 0;
  const bool goes_on = searches && starts_anywhere_ && !at_end;
  if (next_.size() == 1 && !goes_on) return {(next_ = dead()), flags | flag::stop, payload};
  return {finish_state(after, goes_on), flags, payload};
}

// The word for a chain of marks. Chains share their earlier parts, so `marks_` keeps each one's.
std::uint32_t Automaton::encode_marks(const derive::Form& form, std::uint32_t last,
                                      charset::ListTable& notes) {
  boost::container::small_vector<std::uint32_t, 8> todo;
  for (std::uint32_t at = last; at != 0 && marks_[at] == 0; at = form.marks[at - 1].earlier)
    todo.push_back(at);
  for (; !todo.empty(); todo.pop_back()) {
    const derive::Form::Mark& mark = form.marks[todo.back() - 1];
    const std::uint32_t earlier = marks_[mark.earlier];
    const bool fits = earlier >> 2 * note::slot_bits == 0 && mark.slot >> note::slot_bits == 0;
    marks_[todo.back()] = fits ? earlier << note::slot_bits | mark.slot
                               : notes.intern(std::array{mark.slot, earlier}) | note::listed;
  }
  return marks_[last];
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

std::span<const std::uint32_t> Automaton::likeness() {
  const derive::Symbols& symbols = *source_.symbols;
  const std::size_t classes = symbols.alphabet().size();
  const bool opens = job_ == Job::search || job_ == Job::overlaps;
  // Classes start in parts by their side and opening. Each entry then splits the parts that it
  // cuts.
  likeness_.resize(classes + 1);
  unsigned sides = 0;
  std::uint32_t first_parts = 0;
  for (std::size_t at = 0; at < classes; ++at) {
    const auto id = static_cast<ClassId>(at);
    const std::size_t side = index(symbols.side(id));
    sides |= 1U << (looks_ ? side : 0);
    likeness_[at] =
        static_cast<std::uint32_t>((opens ? opening(id) : 0) * derive::side_count + side);
    first_parts = std::max(first_parts, likeness_[at] + 1);
  }
  // For each part, the last entry that split it and the part that it gave.
  std::vector<std::uint32_t>& splits = marks_;
  splits.assign(2 * std::size_t{first_parts}, none);
  std::uint32_t entry_number = 0;
  bool idles = (header_ & searching) != 0 && !rests_.empty();
  for (std::size_t side = 0; side < derive::side_count; ++side) {
    if ((sides >> side & 1) == 0) continue;
    const View& seen = view(static_cast<Side>(side));
    idles = idles && seen.patterns.empty();
    for (const Entry& entry : seen.form.entries) {
      symbols.alphabet().for_each_class(entry.set, [&](ClassId id) {
        if (looks_ && index(symbols.side(id)) != side) return;
        const std::size_t part = 2 * std::size_t{likeness_[charset::index(id)]};
        if (std::exchange(splits[part], entry_number) != entry_number) {
          splits[part + 1] = static_cast<std::uint32_t>(splits.size() / 2);
          splits.push_back(none);
          splits.push_back(none);
        }
        likeness_[charset::index(id)] = splits[part + 1];
      });
      ++entry_number;
    }
  }
  work_ += (classes + splits.size()) / 2;
  std::ranges::fill(splits, none);
  for (std::uint32_t at = 0; at < classes; ++at) {
    std::uint32_t& first = splits[likeness_[at]];
    first = std::min(first, at);
    likeness_[at] = idles && likeness_[at] < first_parts ? like_start : first;
  }
  likeness_[classes] = static_cast<std::uint32_t>(classes);
  return likeness_;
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
