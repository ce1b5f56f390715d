// Writing out a tree as items, counts and all.
#include "scan/masks/program.hpp"

#include <algorithm>
#include <boost/container/flat_map.hpp>
#include <utility>

#include "charset/utf8.hpp"

namespace brzo::scan::masks {
namespace {
using charset::ClassId;
using derive::Side;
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

// A lookaround of one character: its set, and the bits of its node.
using Neighbour = std::pair<charset::SetId, std::uint32_t>;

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
    number_codes();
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
    number_rows();
    count_later_items();
    return std::move(out_);
  }

 private:
  bool is_forward() const { return out_.direction == Direction::forward; }

  void number_codes() {
    const charset::Alphabet& alphabet = symbols_.alphabet();
    for (unsigned byte = 0; byte < out_.first_wide; ++byte)
      class_of_code_.push_back(alphabet.class_of(byte));
    if (out_.first_wide != 0x80) return;
    out_.codes.resize(alphabet.size());
    for (const ClassId id : alphabet.classes_in({0x80, charset::invalid})) {
      if (out_.codes[index(id)] != 0) continue;
      out_.codes[index(id)] = static_cast<std::uint8_t>(class_of_code_.size());
      class_of_code_.push_back(id);
    }
    fits_ = class_of_code_.size() <= 0x100;
  }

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

  // The row of the characters whose classes `holds` accepts.
  template <class Holds>
  std::uint32_t add_class(Holds holds) {
    CodeSet& set = out_.classes.emplace_back();
    for (unsigned code = 0; code < class_of_code_.size(); ++code) {
      if (!holds(class_of_code_[code])) continue;
      std::uint8_t* const columns = code < 0x80 ? set.low : set.high;
      columns[code % 16] |= static_cast<std::uint8_t>(1U << code / 16 % 8);
    }
    return static_cast<std::uint32_t>(out_.classes.size() - 1);
  }

  std::uint32_t class_row(std::optional<charset::SetId> set) {
    const auto [known, is_new] = class_rows_.try_emplace(set, 0);
    if (!is_new) return known->second;
    return known->second =
               add_class([&](ClassId id) { return set && symbols_.alphabet().contains(*set, id); });
  }

  std::uint32_t class_row(const Node& set) {
    if (tree_->set(set).empty()) return class_row(std::nullopt);
    return class_row(symbols_.set(number_, set.value));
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
      case Kind::epsilon:
        return in;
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
        in.item = add({.op = Op::mark, .from = in.item, .value = 2 * node.value + 1});
        in.item = add(
            {.op = Op::mark, .from = pass(children[0], in, depth).item, .value = 2 * node.value});
        return in;
      case Kind::look:
        return {add(look(id, in.item)), in.single};
      case Kind::atomic:
        break;
      case Kind::intersect:
        return pass_intersection(children, in, depth);
      case Kind::complement:
        return pass_complement(children[0], in, depth);
    }
    return in;
  }

  // One that looks at one character is an assertion, numbered on from the named ones.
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
      return {Op::question, negative, from, 0, static_cast<std::uint32_t>(look)};
    }
    const Neighbour neighbour{symbols_.set(number_, body.value), node.value};
    const auto number = std::ranges::find(neighbours_, neighbour) - neighbours_.begin();
    if (number == std::ssize(neighbours_)) neighbours_.push_back(neighbour);
    return {Op::assertion, false, from, 0,
            syntax::assertion_count + static_cast<std::uint32_t>(number)};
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
        add({.op = Op::star, .from = in.item, .other = class_row(symbols_.everything())});
    if (!is_forward()) return {any, false};
    fits_ = fits_ && in.single;
    return {add({.op = Op::without, .from = any, .other = pass(operand, in, depth).item}), false};
  }

  void add_conditions(std::uint32_t assertion, std::uint32_t row,
                      const boost::container::flat_map<Side, std::uint32_t>& sides) {
    for (const auto& [ahead, ahead_row] : sides) {
      Program::Condition condition{row, ahead_row, {}};
      for (const auto& [behind, behind_row] : sides) {
        const derive::Context context =
            is_forward() ? symbols_.context(behind, ahead) : symbols_.context(ahead, behind);
        if (derive::holds(context, assertion)) condition.behind.push_back(behind_row);
      }
      if (!condition.behind.empty()) out_.conditions.push_back(std::move(condition));
    }
  }

  // `members` is the row of the characters that it allows, and `any` that of them all.
  void add_conditions(std::uint32_t bits, std::uint32_t row, std::uint32_t members,
                      std::uint32_t any) {
    std::vector<std::uint32_t> near{members};
    std::vector<std::uint32_t> far{any, out_.edge_row()};
    if ((bits & syntax::look_negative) != 0) near.push_back(out_.edge_row());
    if (((bits & syntax::look_behind) != 0) == is_forward()) std::swap(near, far);
    for (const std::uint32_t ahead : near) out_.conditions.push_back({row, ahead, far});
  }

  void number_rows() {
    const auto named = [&](ClassId id) { return symbols_.before().named(symbols_.side(id)); };
    const bool asserts = std::ranges::any_of(out_.items, [](const Item& item) {
      return item.op == Op::assertion && item.value < syntax::assertion_count;
    });
    boost::container::flat_map<Side, std::uint32_t> sides;
    for (const ClassId id : class_of_code_) {
      if (asserts && !sides.contains(named(id)))
        sides[named(id)] = add_class([&](ClassId each) { return named(each) == named(id); });
    }
    const std::uint32_t any = neighbours_.empty() ? 0 : add_class([](ClassId) { return true; });
    for (const Neighbour& each : neighbours_) {
      add_class([&](ClassId id) {
        return symbols_.alphabet().contains(each.first, id) ==
               ((each.second & syntax::look_negative) == 0);
      });
    }
    sides[Side::edge] = out_.edge_row();
    out_.rows = out_.seed_row() + 1;
    std::vector<std::uint32_t> assertion_rows(syntax::assertion_count + neighbours_.size());
    for (Item& item : out_.items) {
      // A question has a second row, for the places that have been asked about.
      if (item.op == Op::question) item.other = std::exchange(out_.rows, out_.rows + 2);
      if (item.op != Op::assertion) continue;
      std::uint32_t& row = assertion_rows[item.value];
      const std::uint32_t number = item.value - syntax::assertion_count;
      if (row == 0 && item.value < syntax::assertion_count)
        add_conditions(item.value, row = out_.rows++, sides);
      if (row == 0)
        add_conditions(neighbours_[number].second, row = out_.rows++, any + 1 + number, any);
      item.other = row;
    }
    for (Program::Test* const test : tests_of_items_) test->row = out_.items[test->row].other;
    out_.first_item_row = out_.rows;
    for (Item& item : out_.items) {
      item.from_row = out_.items[item.from].row;
      item.row = item.op == Op::accept ? out_.seed_row()
                 : item.op == Op::mark ? item.from_row
                                       : out_.rows++;
    }
    for (Item& item : out_.items) {
      item.other_row = item.op >= Op::either ? out_.items[item.other].row : item.other;
    }
    out_.items.shrink_to_fit();
  }

  void count_later_items() {
    std::vector<Item>& items = out_.items;
    for (std::size_t number = items.size(); number-- > 0;) {
      const auto comes_through = [&](const Item& later) {
        return later.op != Op::accept && later.from >= number &&
               (later.op < Op::either || later.other >= number);
      };
      std::uint32_t last_row = items[number].row;
      std::size_t end = number + 1;
      for (; end < items.size() && comes_through(items[end]); end += 1 + items[end].later_items) {
        last_row = std::max(last_row, items[end].row + items[end].later_rows);
      }
      const bool has_row = items[number].op > Op::mark;
      items[number].later_items = has_row ? static_cast<std::uint16_t>(end - number - 1) : 0;
      items[number].later_rows =
          has_row ? static_cast<std::uint16_t>(last_row - items[number].row) : 0;
    }
  }

  const table::Source& source_;
  const derive::Symbols& symbols_;
  Program out_;
  bool fits_ = true;
  std::size_t visits_ = 0;
  std::size_t number_ = 0;
  const syntax::Tree* tree_ = nullptr;
  std::vector<ClassId> class_of_code_;
  std::vector<Neighbour> neighbours_;
  std::vector<Program::Test*> tests_of_items_;            // They name an item until it has a row.
  std::vector<std::optional<std::uint32_t>> lookaheads_;  // By LookId, the last item of its body.
  boost::container::flat_map<std::optional<charset::SetId>, std::uint32_t> class_rows_;
};

}  // namespace

std::optional<Program> Program::make(const table::Source& source, unsigned first_wide,
                                     Direction direction, bool reads_ahead) {
  return Writer(source, first_wide, direction, reads_ahead).write();
}

}  // namespace brzo::scan::masks
