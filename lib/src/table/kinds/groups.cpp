// The table of groups: each step says, for each rest of the next state, which rest it came from and
// which marks lay between.
#include "table/kinds/groups.hpp"

#include <boost/container/small_vector.hpp>

#include "table/automaton.hpp"

namespace brzo::table {
namespace {
using boost::container::small_vector;

// Turns chains of marks into words. Chains share their earlier parts, so it keeps each one's word.
class MarkEncoder {
 public:
  MarkEncoder(const derive::Form& form, charset::ListTable& lists)
      : form_(form), lists_(lists), words_(form.marks.size() + 1) {}

  std::uint32_t operator()(const derive::Entry& entry) {
    using groups::slot_bits;
    small_vector<std::uint32_t, 8> todo;
    for (std::uint32_t at = entry.marks; at != 0 && words_[at] == 0;
         at = form_.marks[at - 1].earlier)
      todo.push_back(at);
    for (; !todo.empty(); todo.pop_back()) {
      const derive::Form::Mark& mark = form_.marks[todo.back() - 1];
      const std::uint32_t earlier = words_[mark.earlier];
      const bool fits = earlier >> 2 * slot_bits == 0 && mark.slot >> slot_bits == 0;
      words_[todo.back()] = fits ? earlier << slot_bits | mark.slot
                                 : lists_.intern(std::array{mark.slot, earlier}) | groups::listed;
    }
    return words_[entry.marks];
  }

 private:
  const derive::Form& form_;
  charset::ListTable& lists_;
  small_vector<std::uint32_t, 32> words_;
};

Step step(Automaton& automaton, ClassId symbol, charset::ListTable& lists) {
  const Automaton::View& old = automaton.view(symbol);
  NextState& next = automaton.next();
  MarkEncoder marks_of(old.form, lists);
  small_vector<std::uint32_t, 32> list(groups::first_rest);
  Cell flags = 0;
  std::uint32_t shared_marks = 0;
  automaton.follow(old, symbol, [&](const derive::Entry& entry) {
    if (!next.keep(entry.rest)) return;
    const std::uint32_t marks = marks_of(entry);
    if (next.rests() == 1) shared_marks = marks;
    if (marks != 0 || entry.origin != next.rests() - 1) flags |= flag::changes;
    if (marks != shared_marks || (marks & groups::listed) != 0) flags |= flag::diverges;
    list.insert(list.end(), {entry.origin, marks});
  });
  if (old.is_done()) {
    flags |= flag::match;
    list[groups::done_origin] = old.done.origin;
    list[groups::done_marks] = marks_of(old.done);
    list[groups::done_pattern] = old.patterns[0];
  }
  if (flags == 0) return automaton.finish(symbol, 0);
  return automaton.finish(symbol, flags, {lists.intern({list.data(), list.size()}), shared_marks});
}

}  // namespace

constinit const Traits groups_traits{
    .name = "groups", .step = step, .marks = true, .numbered = true, .skips = true, .payloads = 2};

}  // namespace brzo::table
