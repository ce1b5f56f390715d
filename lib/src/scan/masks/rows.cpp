// Numbering the rows, and turning assertions into conditions on the rows of classes.
#include "scan/masks/rows.hpp"

#include <algorithm>
#include <utility>

#include "charset/utf8.hpp"

namespace brzo::scan::masks {
namespace {
using charset::ClassId;
using derive::Side;

void count_later_items(std::vector<Item>& items) {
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
    const bool has_row = items[number].op > Op::tag;
    items[number].later_items = has_row ? static_cast<std::uint16_t>(end - number - 1) : 0;
    items[number].later_rows =
        has_row ? static_cast<std::uint16_t>(last_row - items[number].row) : 0;
  }
}

}  // namespace

bool Rows::number_codes() {
  const charset::Alphabet& alphabet = symbols_.alphabet();
  for (unsigned byte = 0; byte < out_.first_wide; ++byte)
    class_of_code_.push_back(alphabet.class_of(byte));
  if (out_.first_wide != 0x80) return true;
  out_.codes.resize(alphabet.size());
  for (const ClassId id : alphabet.classes_in({0x80, charset::invalid})) {
    if (out_.codes[index(id)] != 0) continue;
    out_.codes[index(id)] = static_cast<std::uint8_t>(class_of_code_.size());
    class_of_code_.push_back(id);
  }
  return class_of_code_.size() <= 0x100;
}

// The row of the characters whose classes `holds` accepts.
template <class Holds>
std::uint32_t Rows::add_class(Holds holds) {
  CodeSet& set = out_.classes.emplace_back();
  for (unsigned code = 0; code < class_of_code_.size(); ++code) {
    if (!holds(class_of_code_[code])) continue;
    std::uint8_t* const columns = code < 0x80 ? set.low : set.high;
    columns[code % 16] |= static_cast<std::uint8_t>(1U << code / 16 % 8);
  }
  return static_cast<std::uint32_t>(out_.classes.size() - 1);
}

std::uint32_t Rows::of_set(std::optional<charset::SetId> set) {
  const auto [known, is_new] = set_rows_.try_emplace(set, 0);
  if (!is_new) return known->second;
  return known->second =
             add_class([&](ClassId id) { return set && symbols_.alphabet().contains(*set, id); });
}

std::uint32_t Rows::assertion_for(Neighbour neighbour) {
  const auto number = std::ranges::find(neighbours_, neighbour) - neighbours_.begin();
  if (number == std::ssize(neighbours_)) neighbours_.push_back(neighbour);
  return syntax::assertion_count + static_cast<std::uint32_t>(number);
}

void Rows::add_conditions(std::uint32_t assertion, std::uint32_t row, const Sides& sides) {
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
void Rows::add_conditions(std::uint32_t bits, std::uint32_t row, std::uint32_t members,
                          std::uint32_t any) {
  std::vector<std::uint32_t> near{members};
  std::vector<std::uint32_t> far{any, out_.edge_row()};
  if ((bits & syntax::look_negative) != 0) near.push_back(out_.edge_row());
  if (((bits & syntax::look_behind) != 0) == is_forward()) std::swap(near, far);
  for (const std::uint32_t ahead : near) out_.conditions.push_back({row, ahead, far});
}

void Rows::number_assertions() {
  const auto named = [&](ClassId id) { return symbols_.before().named(symbols_.side(id)); };
  const bool asserts = std::ranges::any_of(out_.items, [](const Item& item) {
    return item.op == Op::assertion && item.value < syntax::assertion_count;
  });
  Sides sides;
  for (const ClassId id : class_of_code_) {
    if (asserts && !sides.contains(named(id)))
      sides[named(id)] = add_class([&](ClassId each) { return named(each) == named(id); });
  }
  const std::uint32_t any = neighbours_.empty() ? 0 : add_class([](ClassId) { return true; });
  for (const Neighbour& each : neighbours_) {
    add_class([&](ClassId id) {
      return symbols_.alphabet().contains(each.set, id) ==
             ((each.bits & syntax::look_negative) == 0);
    });
  }
  sides[Side::edge] = out_.edge_row();
  out_.rows = out_.seed_row() + 1;
  std::vector<std::uint32_t> assertion_rows(syntax::assertion_count + neighbours_.size());
  for (Item& item : out_.items) {
    // A test has a second row, for the places whose results are known.
    if (item.op == Op::test) item.other = std::exchange(out_.rows, out_.rows + 2);
    if (item.op != Op::assertion) continue;
    std::uint32_t& row = assertion_rows[item.value];
    const std::uint32_t number = item.value - syntax::assertion_count;
    if (row == 0 && item.value < syntax::assertion_count)
      add_conditions(item.value, row = out_.rows++, sides);
    if (row == 0)
      add_conditions(neighbours_[number].bits, row = out_.rows++, any + 1 + number, any);
    item.other = row;
  }
}

void Rows::number_all() {
  number_assertions();
  out_.first_item_row = out_.rows;
  for (Item& item : out_.items) {
    item.from_row = out_.items[item.from].row;
    item.row = item.op == Op::accept ? out_.seed_row()
               : item.op == Op::tag  ? item.from_row
                                     : out_.rows++;
  }
  for (Item& item : out_.items) {
    item.other_row = item.op >= Op::either ? out_.items[item.other].row : item.other;
  }
  count_later_items(out_.items);
  out_.items.shrink_to_fit();
}

}  // namespace brzo::scan::masks
