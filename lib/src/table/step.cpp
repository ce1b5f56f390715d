// The step from a state by a class: keep the rests of the entries that take it, and set the flags.
#include <algorithm>

#include "table/automaton.hpp"

namespace brzo::table {
using derive::Entry;
using derive::TermId;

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

}  // namespace brzo::table
