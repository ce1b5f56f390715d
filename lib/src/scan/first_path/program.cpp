// A program is built from its end to its start, so that each step knows what can follow it.
#include "scan/first_path/program.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "charset/byte_set.hpp"
#include "charset/unicode.hpp"
#include "charset/utf8.hpp"
#include "scan/first_path/outline.hpp"
#include "scan/first_path/tail.hpp"

namespace brzo::scan::first_path {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;

constexpr std::size_t most_nodes = 8000;  // Counted with their copies.
constexpr std::size_t deepest = 64;       // Each level is a few frames of recursion.
constexpr std::size_t most_copied = 100;  // Nodes. A count that would copy more has a counter.

// Bit 2b + a, as Op::test has it.
constexpr std::uint8_t before_is_in = 0b1100, after_is_in = 0b1010;

}  // namespace

class Program::Builder {
 public:
  Builder(Program& out, const syntax::Tree& tree, const derive::Symbols& symbols, bool with_tags)
      : out_(out),
        tree_(tree),
        symbols_(symbols),
        with_tags_(with_tags),
        outlines_(outlines_of(tree)),
        sets_(tree.sets.size()) {}

  bool build() {
    Tail tail{.is_sure = true};
    prepend(tree_.root, tail, false);
    // A path that must start at the start of the text is tried nowhere else.
    if (Step& first = tail.draft; first.op == Op::test && first.value == before_is_in &&
                                  first.set == set(Bytes::only(edge))) {
      first.op = Op::none;
      first.close = first.close == 0 ? std::exchange(first.open, 0) : first.close;
    }
    out_.entry_ = {
        .first = seal(tail),
        .starts = set(tail.after),
        .after = set(tail.inside.after),
        .before = tail.inside.before == Sides{}.before ? nullptr : set(tail.inside.before),
        .reserve = reserve_fuel * std::ssize(out_.steps_),
        .slots = with_tags_ ? 2 * tree_.group_names.size() : 2,
        .counters = counters_,
        .unicode = tree_.unicode};
    note_leading_run();
    return is_possible_;
  }

 private:
  const Outline& outline(NodeId id) const { return outlines_[static_cast<std::size_t>(id)]; }

  bool is_set(NodeId id) const {
    return tree_[id].kind == Kind::set && !tree_.set(tree_[id]).empty();
  }

  std::span<const NodeId> branches_of(const NodeId& id) const {
    return tree_[id].kind == Kind::alternate ? tree_.children(tree_[id]) : std::span(&id, 1);
  }

  const Set* set(const Bytes& bytes) { return out_.sets_.of(bytes); }
  const Set* set(const Node& node) {
    const Set*& known = sets_[node.value];
    if (known == nullptr) known = out_.sets_.of(tree_.set(node), symbols_.set(0, node.value));
    return known;
  }

  void note_leading_run() {
    for (const Node* node = &tree_[tree_.root];; node = &tree_[tree_.child(*node)]) {
      const bool is_repeat = node->kind == Kind::repeat;
      if (is_repeat && node->max > 1 && is_set(tree_.child(*node))) {
        out_.entry_.leading = set(tree_[tree_.child(*node)]);
        out_.entry_.leading_most = most_of(*node);
        return;
      }
      if (is_repeat ? node->min == 0 : node->kind != Kind::concat && node->kind != Kind::group)
        return;
    }
  }

  // Stores the draft, and begins an empty one before it.
  const Step* seal(Tail& tail) {
    Step& draft = tail.draft;
    const bool is_empty =
        draft.op == Op::none && draft.size == 0 && draft.close == 0 && !draft.ends_text;
    const Step* const sealed = is_empty ? draft.next : &out_.steps_.emplace_back(draft);
    draft = {};
    draft.next = sealed;
    return sealed;
  }

  Step& prepend_op(Op op, Tail& tail) {
    if (tail.draft.op != Op::none || tail.draft.open != 0) seal(tail);
    tail.draft.op = op;
    return tail.draft;
  }

  void prepend_tag(std::size_t slot, Tail& tail, bool is_optional) {
    Step& draft = tail.draft;
    if (draft.open != 0) seal(tail);
    (draft.op == Op::none && draft.close == 0 ? draft.close : draft.open) =
        static_cast<std::uint16_t>(slot);
    draft.logs = draft.logs || is_optional;
  }

  void prepend_byte(unsigned value, unsigned mask, Tail& tail) {
    Step& draft = tail.draft;
    if (draft.op != Op::none || draft.close != 0 || draft.size == 8) seal(tail);
    draft.literal = draft.literal << 8 | value;
    draft.mask = draft.mask << 8 | mask;
    ++draft.size;
  }

  // One character, or the two cases of an ASCII letter, is a part of a literal.
  bool prepend_literal(const charset::CharSet& characters, Tail& tail) {
    const char32_t first = characters.ranges().front().first;
    const char32_t last = characters.ranges().back().last;
    if (first == last && tree_.unicode) {
      for (std::size_t at = charset::encoded_length(first); at-- > 0;)
        prepend_byte(charset::encoded_byte(first, at), 0xFF, tail);
      return true;
    }
    if (characters.size() > 2 || std::popcount<unsigned>(first ^ last) > 1 ||
        (tree_.unicode && last >= 0x80))
      return false;
    prepend_byte(first, 0xFF ^ first ^ last, tail);
    return true;
  }

  void prepend_run(NodeId id, std::size_t least, std::size_t most, bool lazy, Tail& tail) {
    if (lazy && tail.is_sure) most = least;
    if (most == 0) return;
    const Bytes& first = outline(id).first;
    const bool has_choices = least < most && first.meets(tail.after) && !tail.is_sure;
    const Op op = !has_choices ? (least == 1 && most == 1 ? Op::one : Op::run)
                  : lazy       ? Op::lazy
                               : Op::greedy;
    if (op != Op::one || !prepend_literal(tree_.set(tree_[id]), tail)) {
      const Set* const own = set(tree_[id]);
      // These count only from where they begin, so a step before them takes the least.
      if (op == Op::lazy ? least > 0 : op == Op::greedy && least > 1 && own->wide != nullptr) {
        prepend_run(id, 0, most - least, lazy, tail);
        return prepend_run(id, least, least, lazy, tail);
      }
      out_.doubts_ += has_choices ? 1 : 0;
      Step& step = prepend_op(op, tail);
      step.set = own;
      step.follow = has_choices ? set(tail.after) : nullptr;
      step.least = least;
      step.most = most;
    }
    tail.after = least > 0 ? first : first | tail.after;
    tail.inside = {.after = least > 0 ? first : first | tail.inside.after};
    tail.is_sure = tail.is_sure && least == 0;
  }

  void prepend_test(const Set* tested, std::uint8_t passes, Tail& tail) {
    Step& step = prepend_op(Op::test, tail);
    step.set = tested;
    step.value = passes;
    const Bytes unsure = tested->wide != nullptr ? Bytes::high() : Bytes{};
    const std::array<Bytes, 2> sides{~bytes_of(*tested) | unsure, bytes_of(*tested) | unsure};
    Bytes after;
    Sides inside{{}, {}};
    for (unsigned pair = 0; pair < 4; ++pair) {
      if ((passes >> pair & 1) == 0) continue;
      after = after | sides[pair % 2];
      inside = inside | (tail.inside & Sides{sides[pair / 2], sides[pair % 2]});
    }
    tail.inside = inside;
    tail.after = tail.after & after;
    tail.is_sure = false;
  }

  void prepend_assertion(const Node& node, Tail& tail) {
    using enum syntax::Assertion;
    auto assertion = static_cast<syntax::Assertion>(node.value);
    if (assertion == inner_line_start) {
      // It is not at the end of a text that has anything in it.
      if (tail.after.meets(Bytes::only(edge)))
        prepend_test(set(Bytes::only(edge)), before_is_in | (15 ^ after_is_in), tail);
      assertion = line_start;
    }
    if (assertion == text_end) {
      if (tail.draft.op != Op::none || tail.draft.size != 0) seal(tail);
      tail.draft.ends_text = true;
      tail.after = tail.after & Bytes::only(edge);
      tail.inside = {{}, {}};
      tail.is_sure = false;
      return;
    }
    if (assertion < crlf_line_start) {
      const Bytes ends =
          assertion == text_start ? Bytes::only(edge) : Bytes::only(edge).add('\n', '\n');
      return prepend_test(set(ends), assertion == line_end ? after_is_in : before_is_in, tail);
    }
    if (assertion < word_boundary) return refuse();
    const bool is_wide = assertion < ascii_word_boundary;
    if (words_[is_wide] == nullptr)
      words_[is_wide] = is_wide ? out_.sets_.of(charset::word(node.words()), symbols_.words())
                                : out_.sets_.of(charset::word(false), charset::SetId{});
    constexpr std::array<std::uint8_t, 4> passes{0b0110, 0b1001, 15 ^ before_is_in,
                                                 15 ^ after_is_in};
    const auto number = static_cast<unsigned>(assertion) - static_cast<unsigned>(word_boundary);
    prepend_test(words_[is_wide], passes[number % 4], tail);
  }

  // Makes `first` a choice between itself and `second`.
  void choose(Tail& first, Tail second) {
    if (first.draft.close != 0 || first.draft.ends_text) seal(first);
    ++out_.choices_;
    out_.doubts_ += first.after.meets(second.after) && !second.is_sure ? 1 : 0;
    Step& step = prepend_op(Op::choice, first);
    step.other = seal(second);
    step.set = set(first.after);
    step.follow = set(second.after);
    first.after = first.after | second.after;
    first.inside = first.inside | second.inside;
    first.is_sure = first.is_sure || second.is_sure;
  }

  template <class PrependBranch>
  void prepend_branches(std::span<const NodeId> branches, Tail& tail,
                        PrependBranch prepend_branch) {
    if (branches.size() > 1) seal(tail);
    const Tail end = tail;
    prepend_branch(branches.back(), tail);
    for (std::size_t at = branches.size() - 1; at-- > 0;) {
      Tail own = end;
      prepend_branch(branches[at], own);
      choose(own, tail);
      tail = own;
    }
  }

  void prepend_look(const Node& node, Tail& tail, bool is_optional) {
    const NodeId body = tree_.child(node);
    const bool is_behind = (node.value & syntax::look_behind) != 0;
    const bool is_negative = (node.value & syntax::look_negative) != 0;
    const auto prepend_if_set = [&](NodeId id) {
      if (!is_set(id)) return;
      prepend_test(set(tree_[id]),
                   (is_behind ? before_is_in : after_is_in) ^ (is_negative ? 15 : 0), tail);
    };
    if (is_set(body)) return prepend_if_set(body);
    const Step* const next = seal(tail);
    tail.is_sure = false;
    Tail inner{.draft = tail.draft, .is_sure = true};
    inner.draft.op = is_negative ? Op::look_fails : Op::look_holds;
    if (!is_behind) {
      prepend(body, inner, is_optional);
    } else {
      prepend_branches(branches_of(body), inner,
                       [&](NodeId branch, Tail& own) { prepend_behind(branch, own); });
    }
    tail.draft.op = Op::look;
    tail.draft.next = seal(inner);
    tail.draft.other = next;
    tail.draft.value = is_negative ? 1 : 0;
    tail.draft.set = set(inner.after);
    if (!is_negative) {
      tail.after = tail.after & inner.after;
      tail.inside = tail.inside & inner.inside;
    } else if (tree_[body].kind == Kind::alternate) {
      // `(?! |\w+=)` begins with `(?! )`, by which most starts are passed over.
      std::ranges::for_each(tree_.children(tree_[body]), prepend_if_set);
    }
  }

  void prepend_behind(NodeId body, Tail& tail) {
    if (outline(body).least != outline(body).most || outline(body).has_group) refuse();
    prepend(body, tail, true);
    prepend_op(Op::back, tail).least = outline(body).least;
    tail.after = Bytes::all();
    tail.inside = {};
    tail.is_sure = false;
  }

  // In `([^"\\]|\\.)*"`, nothing but the class can take one of its bytes. So it takes a run, and
  // then goes back a character to open the group there.
  void prepend_round(NodeId body, Tail& tail, const Bytes& after_loop, bool is_endless) {
    const bool is_group = tree_[body].kind == Kind::group;
    const NodeId inner = is_group ? tree_.child(tree_[body]) : body;
    const std::size_t slot = is_group && with_tags_ ? 2 * tree_[body].value : 0;
    const std::span<const NodeId> branches = branches_of(inner);
    Bytes seen = after_loop, shared;
    for (const NodeId branch : branches) {
      shared = shared | (seen & outline(branch).first);
      seen = seen | outline(branch).first;
    }
    bool has_run = outline(body).most > 4;
    const auto prepend_branch = [&](NodeId branch, Tail& own) {
      if (!is_endless || !is_set(branch) || outline(branch).first.meets(shared))
        return prepend(branch, own, true);
      if (slot != 0) {
        prepend(branch, own, true);
        prepend_tag(slot, own, true);
        prepend_op(Op::back, own).least = 1;
      }
      own.after = {};
      has_run = true;
      prepend_run(branch, 1, endless, false, own);
    };
    if (slot != 0) prepend_tag(slot + 1, tail, true);
    prepend_branches(branches, tail, prepend_branch);
    if (slot != 0) prepend_tag(slot, tail, true);
    out_.crawls_ = out_.crawls_ || !has_run;
  }

  // With no counter, the loop takes `least`, which is 0 or 1, or more rounds.
  void prepend_loop(const Node& node, std::size_t least, std::optional<std::uint8_t> counter,
                    Tail& tail) {
    const auto prepend_count = [&](Op op, std::size_t from, std::size_t to, Tail& own) {
      if (!counter) return;
      Step& step = prepend_op(op, own);
      step.value = *counter;
      step.least = from;
      step.most = to;
      own.is_sure = false;
    };
    const NodeId body = tree_.child(node);
    Step& head = out_.steps_.emplace_back();
    Tail round{.after = outline(body).first | tail.after, .is_sure = tail.is_sure && !counter};
    round.draft.next = &head;
    prepend_round(body, round, tail.is_sure && !node.lazy ? Bytes{} : tail.after, !counter);
    prepend_count(Op::count, 0, most_of(node) - 1, round);
    prepend_count(Op::count, least, endless, tail);
    seal(round);
    Tail either = node.lazy ? tail : round;
    choose(either, node.lazy ? round : tail);
    head = either.draft;
    either.draft = {};
    either.draft.next = &head;
    tail = least == 0 ? either : round;
    prepend_count(Op::reset, 0, 0, tail);
  }

  void prepend_repeat(const Node& node, Tail& tail, bool is_optional) {
    const NodeId body = tree_.child(node);
    if (is_set(body)) return prepend_run(body, node.min, most_of(node), node.lazy, tail);
    const bool is_endless = node.max == syntax::unbounded;
    const std::size_t copies = is_endless ? node.min : node.max;
    const bool is_counted = copies > 1 && times(outline(body).nodes, copies) > most_copied;
    if ((is_endless || is_counted) && outline(body).least == 0) return refuse();
    if (is_counted) {
      if (counters_ == most_counters) return refuse();
      return prepend_loop(node, node.min, counters_++, tail);
    }
    if (is_endless) prepend_loop(node, std::min(node.min, 1U), std::nullopt, tail);
    if (!is_endless && node.max > node.min) seal(tail);
    const Tail end = tail;
    for (std::size_t round = node.min; !is_endless && round < node.max; ++round) {
      prepend(body, tail, true);
      const Tail second = node.lazy ? std::exchange(tail, end) : end;
      choose(tail, second);
    }
    for (std::size_t round = is_endless ? 1 : 0; round < node.min; ++round)
      prepend(body, tail, is_optional);
  }

  void refuse() { is_possible_ = false; }

  // A node `is_optional` if a match need not pass it.
  void prepend(NodeId id, Tail& tail, bool is_optional) {
    if (++nodes_ > most_nodes) refuse();
    if (!is_possible_) return;
    const Node& node = tree_[id];
    const std::span<const NodeId> children = tree_.children(node);
    switch (node.kind) {
      case Kind::epsilon:
        return;
      case Kind::set:
        if (tree_.set(node).empty()) return prepend_test(set(Bytes{}), 0, tail);
        return prepend_run(id, 1, 1, false, tail);
      case Kind::assertion:
        return prepend_assertion(node, tail);
      case Kind::concat:
        for (std::size_t at = children.size(); at-- > 0;) prepend(children[at], tail, is_optional);
        return;
      case Kind::alternate:
        return prepend_branches(children, tail,
                                [&](NodeId branch, Tail& own) { prepend(branch, own, true); });
      case Kind::repeat:
        return prepend_repeat(node, tail, is_optional);
      case Kind::group:
        if (with_tags_) prepend_tag(2 * node.value + 1, tail, is_optional);
        prepend(children[0], tail, is_optional);
        if (with_tags_) prepend_tag(2 * node.value, tail, is_optional);
        return;
      case Kind::look:
        return prepend_look(node, tail, is_optional);
      case Kind::tag:
        if (with_tags_) prepend_tag(node.value, tail, is_optional);
        return;
      default:
        return refuse();
    }
  }

  Program& out_;
  const syntax::Tree& tree_;
  const derive::Symbols& symbols_;
  bool with_tags_;
  std::vector<Outline> outlines_;  // By node.
  std::vector<const Set*> sets_;   // By set of the tree, once it is needed.
  std::array<const Set*, 2> words_{};
  std::size_t nodes_ = 0;
  std::uint8_t counters_ = 0;
  bool is_possible_ = true;
};

double Program::start_chance() const {
  const auto chance = [](const Set* set) {
    return set != nullptr ? charset::ByteSet(
                                std::array{set->bits[0], set->bits[1], set->bits[2], set->bits[3]})
                                .chance()
                          : 1;
  };
  return chance(entry_.after) * chance(entry_.before);
}

std::unique_ptr<Program> Program::make(const syntax::Tree& tree, const derive::Symbols& symbols,
                                       bool with_tags) {
  if (tree.nodes.size() > most_nodes || tree.group_names.size() > most_nodes ||
      tree[tree.root].height > deepest)
    return nullptr;
  auto program = std::make_unique<Program>(symbols.alphabet());
  return Builder(*program, tree, symbols, with_tags).build() ? std::move(program) : nullptr;
}

}  // namespace brzo::scan::first_path
