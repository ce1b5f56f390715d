// The table of groups: each step says, for each partial derivative of the next state, which partial
// derivative it came from and which tags lay between.
#include "table/kinds/groups.hpp"

#include <boost/container/small_vector.hpp>

#include "table/automaton.hpp"

namespace brzo::table {
namespace {
using boost::container::small_vector;

// Turns chains of tags into words. Chains share their earlier parts, so it keeps each one's word.
class TagEncoder {
 public:
  TagEncoder(const derive::Form& form, charset::ListTable& lists)
      : form_(form), lists_(lists), words_(form.tags.size() + 1) {}

  std::uint32_t operator()(const derive::Entry& entry) {
    using groups::slot_bits;
    small_vector<std::uint32_t, 8> todo;
    for (std::uint32_t at = entry.tags; at != 0 && words_[at] == 0; at = form_.tags[at - 1].earlier)
      todo.push_back(at);
    for (; !todo.empty(); todo.pop_back()) {
      const derive::Form::Tag& tag = form_.tags[todo.back() - 1];
      const std::uint32_t earlier = words_[tag.earlier];
      const bool fits = earlier >> 2 * slot_bits == 0 && tag.slot >> slot_bits == 0;
      words_[todo.back()] = fits ? earlier << slot_bits | tag.slot
                                 : lists_.intern(std::array{tag.slot, earlier}) | groups::listed;
    }
    return words_[entry.tags];
  }

 private:
  const derive::Form& form_;
  charset::ListTable& lists_;
  small_vector<std::uint32_t, 32> words_;
};

Step step(Automaton& automaton, ClassId symbol, charset::ListTable& lists) {
  const Automaton::View& old = automaton.view(symbol);
  NextState& next = automaton.next();
  TagEncoder tags_of(old.form, lists);
  small_vector<std::uint32_t, 32> list(groups::first_partial);
  Cell flags = 0;
  std::uint32_t shared_tags = 0;
  automaton.follow(old, symbol, [&](const derive::Entry& entry) {
    if (!next.keep(entry.partial)) return;
    const std::uint32_t tags = tags_of(entry);
    if (next.partials() == 1) shared_tags = tags;
    if (tags != 0 || entry.origin != next.partials() - 1) flags |= flag::changes;
    if (tags != shared_tags || (tags & groups::listed) != 0) flags |= flag::diverges;
    list.insert(list.end(), {entry.origin, tags});
  });
  if (old.is_done()) {
    flags |= flag::match;
    list[groups::done_origin] = old.done.origin;
    list[groups::done_tags] = tags_of(old.done);
    list[groups::done_pattern] = old.patterns[0];
  }
  if (flags == 0) return automaton.finish(symbol, 0);
  return automaton.finish(symbol, flags, {lists.intern({list.data(), list.size()}), shared_tags});
}

}  // namespace

constinit const Traits groups_traits{
    .name = "groups", .step = step, .tags = true, .numbered = true, .skips = true, .payloads = 2};

}  // namespace brzo::table
