// The library's one way into the private parts of its public types.
#pragma once

#include <algorithm>
#include <brzo/column.hpp>
#include <brzo/expression.hpp>
#include <brzo/match.hpp>
#include <brzo/oracle.hpp>
#include <brzo/regex.hpp>
#include <brzo/tokenizer.hpp>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace brzo::detail {

struct Access {
  static constexpr std::size_t unset = Captures::unset;
  static constexpr std::size_t inline_groups = Captures::inline_groups;

  // The names are a part of `owner`.
  template <class Owner>
  static void name(Captures& captures, const std::shared_ptr<Owner>& owner,
                   const GroupNames& names) {
    if (captures.names_.get() != &names) captures.names_ = {owner, &names};
  }
  static bool has_name(const Captures& captures, std::string_view name) {
    return captures.names_ && !name.empty() && std::ranges::count(captures.names_->all(), name) > 0;
  }
  // Makes room for `groups` groups, and returns their slots: start and end for each, all unset.
  static std::span<std::size_t> reset(Captures& captures, std::size_t groups, std::size_t pattern) {
    captures.size_ = groups;
    captures.pattern_ = pattern;
    if (groups > Captures::inline_groups) {
      captures.many_.assign(2 * groups, unset);
      return captures.many_;
    }
    // Fills of a fixed size compile to a few stores.
    std::fill_n(captures.few_.begin(), 8, unset);
    if (groups > 4) std::fill(captures.few_.begin() + 8, captures.few_.end(), unset);
    return std::span(captures.few_).first(2 * groups);
  }

  // Of group 0.
  static std::size_t start(const Captures& captures) {
    return captures.size_ > Captures::inline_groups ? captures.many_[0] : captures.few_[0];
  }

  // For a pattern with no groups.
  static void set_whole(Captures& captures, const Match& match) {
    captures.size_ = 1;
    captures.pattern_ = match.pattern;
    captures.few_[0] = match.start;
    captures.few_[1] = match.end;
  }

  static const syntax::Tree& tree(const Expression& expression) { return *expression.tree_; }
  static Expression expression(std::shared_ptr<const syntax::Tree> tree) {
    return Expression(std::move(tree));
  }

  static const std::shared_ptr<const SharedRegex>& shared(const Regex& regex) {
    return regex.shared_;
  }
  static const std::shared_ptr<const SharedRegex>& shared(const Tokenizer& tokenizer) {
    return tokenizer.shared_;
  }
  static Regex regex(std::shared_ptr<const SharedRegex> shared) { return Regex(std::move(shared)); }

  template <class Range>
  static Range range(std::shared_ptr<const SharedRegex> shared, std::string_view text,
                     std::size_t from) {
    return Range(std::move(shared), text, from);
  }

  // Calls `use(buffer, offsets)` or `use(views)`, by how the column was made.
  template <class Use>
  static void with_layout(const Column& column, Use use) {
    if (!column.narrow_.empty()) return use(column.buffer_, column.narrow_);
    if (!column.wide_.empty()) return use(column.buffer_, column.wide_);
    use(column.views_);
  }

  static std::string_view row(const Column& column, std::size_t number) {
    const auto between = [&](auto offsets) {
      return std::string_view(column.buffer_.data() + offsets[number],
                              static_cast<std::size_t>(offsets[number + 1] - offsets[number]));
    };
    if (!column.views_.empty()) return column.views_[number];
    return column.wide_.empty() ? between(column.narrow_) : between(column.wide_);
  }

  // For the tests. With \G or \K, these do not follow from the oracle's public calls.
  static auto captures_at(const Oracle& oracle, std::string_view text, std::size_t at) {
    return oracle.captures_at(text, at);
  }
  static auto captures_all(const Oracle& oracle, std::string_view text, std::size_t from) {
    return oracle.captures_all(text, from);
  }

  static TokenError token_error(std::string_view text, std::size_t offset, bool unicode);
};

}  // namespace brzo::detail
