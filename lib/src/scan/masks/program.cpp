// Writing out a tree as items, counts and all.
#include "scan/masks/program.hpp"

#include <algorithm>
#include <utility>

#include "scan/masks/rows.hpp"

namespace brzo::scan::masks {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;

constexpr std::size_t most_items = 6000;
constexpr std::size_t deepest = 120;

// Markers, as they leave an item.
struct Flow {
  std::uint32_t item;
  bool single;  // There is at most one. Only then are & and ~ operations on masks.
};

class Writer {
 public:
  Writer(const table::Source& source, unsigned first_wide, Direction direction, bool reads_ahead)
      : source_(source), symbols_(*source.symbols) {
    out_.direction = direction;
    out_.reads_ahead = reads_ahead;
    out_.lookbehinds.resize(symbols_.lookarounds().all().size());
    out_.alphabet = &symbols_.alphabet();
    out_.first_wide = first_wide;
  }

  std::optional<Program> write() && {
    fits_ = rows_.number_codes();
    if (out_.reads_ahead) write_lookaheads();
    // The last pattern is written first, so that each `either` prefers the earlier one.
    for (number_ = source_.trees.size(); number_-- > 0 && fits_;) {
      tree_ = &source_.trees[number_];
      const std::uint32_t seeds =
          add({.op = Op::accept, .value = static_cast<std::uint32_t>(number_)});
      const std::uint32_t whole = pass(tree_->root, {seeds, is_forward()}, 0).item;
      out_.last = number_ + 1 == source_.trees.size() ? whole : either(whole, out_.last, false);
    }
    if (!fits_ || out_.items.empty()) return std::nullopt;
    rows_.number_all();
    for (Program::Test* const test : tests_of_items_) test->row = out_.items[test->row].other;
    return std::move(out_);
  }

 private:
  bool is_forward() const { return out_.direction == Direction::forward; }

  // Read backward from every place, a body marks where its lookahead holds. Inner ones come first.
  void write_lookaheads() {
    fits_ = fits_ && !symbols_.has_boolean();
    for (const derive::Look& look : symbols_.lookarounds().all()) {
      tree_ = &source_.trees[number_ = look.tree];
      std::optional<std::uint32_t>& item = lookaheads_.emplace_back();
      if (look.behind || (*tree_)[look.body].kind == Kind::set) continue;
      item = pass(look.body, {add({.op = Op::accept}), false}, 0).item;
    }
  }

  std::uint32_t class_row(const Node& set) {
    if (tree_->set(set).empty()) return rows_.of_set(std::nullopt);
    return rows_.of_set(symbols_.set(number_, set.value));
  }

  std::uint32_t add(const Item& item) {
    fits_ = fits_ && out_.items.size() < most_items;
    out_.items.push_back(item);
    return last();
  }
  std::uint32_t last() const { return static_cast<std::uint32_t>(out_.items.size() - 1); }
  std::uint32_t either(std::uint32_t first, std::uint32_t second, bool lazy) {
    return add({.op = Op::either, .lazy = lazy, .from = second, .other = first});
  }

  // The markers of `in`, once they have passed the node.
  Flow pass(NodeId id, Flow in, std::size_t depth) {
    const Node& node = (*tree_)[id];
    const std::span<const NodeId> children = tree_->children(node);
    fits_ = fits_ && ++depth < deepest && ++visits_ < 8 * most_items;
    if (!fits_) return in;
    switch (node.kind) {
      case Kind::set:
        return {add({.op = Op::one, .from = in.item, .other = class_row(node)}), in.single};
      case Kind::assertion:
        return {add({.op = Op::assertion, .from = in.item, .value = node.value}), in.single};
      case Kind::concat:
        for (std::size_t at = 0; at < children.size(); ++at) {
          in = pass(children[is_forward() ? at : children.size() - 1 - at], in, depth);
        }
        return in;
      case Kind::alternate: {
        std::uint32_t later = pass(children.back(), in, depth).item;
        for (std::size_t at = children.size() - 1; at-- > 0 && fits_;) {
          later = either(pass(children[at], in, depth).item, later, false);
        }
        return {later, false};
      }
      case Kind::repeat:
        return (*tree_)[children[0]].kind == Kind::set ? pass_count(node, in)
                                                       : pass_repeat(node, in, depth);
      case Kind::group:
        if (is_forward()) return pass(children[0], in, depth);
        in.item = add({.op = Op::tag, .from = in.item, .value = 2 * node.value + 1});
        in.item = add(
            {.op = Op::tag, .from = pass(children[0], in, depth).item, .value = 2 * node.value});
        return in;
      case Kind::look:
        return {add(look(id, in.item)), in.single};
      case Kind::tag:
        if (!is_forward()) in.item = add({.op = Op::tag, .from = in.item, .value = node.value});
        return in;
      case Kind::intersect:
        return pass_intersection(children, in, depth);
      case Kind::complement:
        return pass_complement(children[0], in, depth);
      default:
        return in;
    }
  }

  // One that looks at one character is an assertion.
  Item look(NodeId id, std::uint32_t from) {
    const Node& node = (*tree_)[id];
    const Node& body = (*tree_)[tree_->child(node)];
    const bool negative = (node.value & syntax::look_negative) != 0;
    const derive::LookId look = symbols_.lookarounds().id(number_, id);
    if (out_.reads_ahead && lookaheads_[index(look)])
      return {negative ? Op::without : Op::both, false, from, *lookaheads_[index(look)]};
    if (body.kind != Kind::set || tree_->set(body).empty()) {
      if (symbols_.lookarounds()[look].behind && !is_forward())
        add_tests(look, tree_->child(node), from);
      return {.op = Op::test,
              .from = from,
              .value = static_cast<std::uint32_t>(look),
              .negated = negative};
    }
    return {Op::assertion, false, from, 0,
            rows_.assertion_for({symbols_.set(number_, body.value), node.value})};
  }

  // Of a lookbehind that is a row of classes and assertions. An assertion has a row only if it has
  // an item.
  void add_tests(derive::LookId look, NodeId body, std::uint32_t from) {
    if (!out_.lookbehinds[index(look)].empty()) return;
    std::vector<Program::Test> tests;
    std::vector<std::size_t> assertions;
    std::uint32_t distance = 0;
    for (std::vector<NodeId> todo{body}; !todo.empty();) {
      const Node& node = (*tree_)[todo.back()];
      todo.pop_back();
      const std::span<const NodeId> children = tree_->children(node);
      if (++visits_ > 8 * most_items || todo.size() + tests.size() >= longest_count) return;
      if (node.kind == Kind::set) {
        tests.push_back({class_row(node), distance++});
      } else if (node.kind == Kind::assertion) {
        assertions.push_back(tests.size());
        tests.push_back({add({.op = Op::assertion, .from = from, .value = node.value}), distance});
      } else if (node.kind == Kind::concat || node.kind == Kind::group) {
        todo.insert(todo.end(), children.begin(), children.end());
      } else if (node.kind == Kind::repeat && node.min == node.max && node.max < longest_count) {
        todo.insert(todo.end(), node.max, children[0]);
      } else {
        return;
      }
    }
    out_.lookbehinds[index(look)] = std::move(tests);
    for (const std::size_t each : assertions)
      tests_of_items_.push_back(&out_.lookbehinds[index(look)][each]);
  }

  // x{m,n} = x{m}·x{0,n-m}. A backward reading meets the second part first.
  Flow pass_count(const Node& node, Flow in) {
    const std::uint32_t row = class_row((*tree_)[tree_->child(node)]);
    const auto add_parts = [&](Op op, std::uint32_t count) {
      for (std::uint32_t part = 0; count > 0; count -= part) {
        part = std::min(count, longest_count);
        in.item =
            add({op == Op::exactly && part == 1 ? Op::one : op, node.lazy, in.item, row, part});
      }
    };
    if (node.max == syntax::unbounded) {
      in.item = add({Op::star, node.lazy, in.item, row});
    } else {
      add_parts(Op::up_to, node.max - node.min);
    }
    add_parts(Op::exactly, node.min);
    return {in.item, in.single && node.min == node.max};
  }

  Flow pass_repeat(const Node& node, Flow in, std::size_t depth) {
    const NodeId body = tree_->child(node);
    std::uint32_t copies = node.min;
    if (node.max == syntax::unbounded) {
      const std::uint32_t loop = add({.op = Op::loop, .lazy = node.lazy, .from = in.item});
      const std::uint32_t round = pass(body, {loop, false}, depth).item;
      // A round that takes no character ends its loop. Masks know nothing of that rule.
      fits_ = fits_ && !may_take_nothing(loop, round);
      out_.items[loop].other = round;
      out_.items[loop].value = last();
      in = {copies > 0 ? round : loop, false};
      copies -= copies > 0 ? 1 : 0;
    } else {
      const std::uint32_t none = in.item;
      for (std::uint32_t count = node.min; count < node.max && fits_; ++count) {
        in = {either(pass(body, {in.item, false}, depth).item, none, node.lazy), false};
      }
    }
    for (; copies > 0 && fits_; --copies) in = pass(body, in, depth);
    return in;
  }

  // Whether a marker might go from one item to a later one without moving.
  bool may_take_nothing(std::uint32_t first, std::uint32_t goal) const {
    std::vector<bool> reached{true};
    for (std::uint32_t at = first + 1; at <= goal && fits_; ++at) {
      const Item& item = out_.items[at];
      const bool moves = item.op == Op::one || item.op == Op::exactly;
      reached.push_back((!moves && reached[item.from - first]) ||
                        (item.op == Op::either && reached[item.other - first]));
    }
    return reached.back();
  }

  Flow pass_intersection(std::span<const NodeId> operands, Flow in, std::size_t depth) {
    fits_ = fits_ && (in.single || !is_forward());
    const std::uint32_t outer_first = last() + 1;
    std::vector<Program::Operand> parts;
    std::optional<std::uint32_t> all;
    for (const NodeId operand : operands) {
      const std::uint32_t first = last() + 1;
      const std::uint32_t part = pass(operand, in, depth).item;
      parts.push_back({outer_first, first, last(), 0});
      all = all ? add({.op = Op::both, .from = *all, .other = part}) : part;
    }
    for (Program::Operand& part : parts) part.outer_last = last();
    out_.operands.insert(out_.operands.end(), parts.begin(), parts.end());
    return {*all, false};
  }

  Flow pass_complement(NodeId operand, Flow in, std::size_t depth) {
    const std::uint32_t any =
        add({.op = Op::star, .from = in.item, .other = rows_.of_set(symbols_.everything())});
    if (!is_forward()) return {any, false};
    fits_ = fits_ && in.single;
    return {add({.op = Op::without, .from = any, .other = pass(operand, in, depth).item}), false};
  }

  const table::Source& source_;
  const derive::Symbols& symbols_;
  Program out_;
  Rows rows_{symbols_, out_};
  bool fits_ = true;
  std::size_t visits_ = 0;
  std::size_t number_ = 0;
  const syntax::Tree* tree_ = nullptr;
  std::vector<Program::Test*> tests_of_items_;            // They name an item until it has a row.
  std::vector<std::optional<std::uint32_t>> lookaheads_;  // By LookId, the last item of its body.
};

}  // namespace

std::optional<Program> Program::make(const table::Source& source, unsigned first_wide,
                                     Direction direction, bool reads_ahead) {
  return Writer(source, first_wide, direction, reads_ahead).write();
}

}  // namespace brzo::scan::masks
