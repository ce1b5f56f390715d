// What a search gives back. These hold offsets, so none of them points into the text.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace brzo {

namespace detail {
struct Access;
struct GroupNames;
// Selects a constructor that leaves the room for groups as it is.
struct Uninitialised {};

// Selects the deleted overload of a call whose result would point into a dying string.
template <class Text>
concept TemporaryString = std::same_as<std::remove_const_t<Text>, std::string>;
}  // namespace detail

/// Byte offsets into a text; `end` is exclusive.
struct Span {
  std::size_t start, end;

  std::size_t size() const { return end - start; }
  /// This part of the text that was searched.
  std::string_view in(std::string_view text) const { return text.substr(start, size()); }
  template <detail::TemporaryString Text>
  void in(Text&&) const = delete;

  friend bool operator==(const Span&, const Span&) = default;
};

/// Where a match lies, and which pattern of `Regex::many` made it (else 0).
struct Match {
  std::size_t start, end, pattern;

  std::size_t size() const { return end - start; }
  /// The matched part of the text that was searched.
  std::string_view in(std::string_view text) const { return text.substr(start, size()); }
  template <detail::TemporaryString Text>
  void in(Text&&) const = delete;

  friend bool operator==(const Match&, const Match&) = default;
};

/// The groups of one match. With `Regex::many`, they are those of the pattern that matched.
class Captures {
 public:
  Captures() = default;
  explicit Captures(detail::Uninitialised) {}

  /// The number of groups, counting group 0, the whole match.
  std::size_t size() const { return size_; }
  /// Which pattern of `Regex::many` matched (else 0).
  std::size_t pattern() const { return pattern_; }

  /// Where a group matched; nothing if it took no part, or if there is no such group.
  std::optional<Span> operator[](std::size_t group) const {
    if (group >= size_) return std::nullopt;
    const std::size_t* ends = slots() + 2 * group;
    if (ends[1] == unset) return std::nullopt;
    return Span{ends[0], ends[1]};
  }
  std::optional<Span> operator[](std::string_view name) const;

 private:
  friend struct detail::Access;
  static constexpr std::size_t unset = ~std::size_t{0};
  static constexpr std::size_t inline_groups = 16;

  const std::size_t* slots() const { return size_ <= inline_groups ? few_.data() : many_.data(); }

  std::size_t size_ = 0;
  std::size_t pattern_ = 0;
  std::shared_ptr<const detail::GroupNames> names_;  // Null unless a group has a name.
  std::vector<std::size_t> many_;
  std::array<std::size_t, 2 * inline_groups> few_;
};

}  // namespace brzo
