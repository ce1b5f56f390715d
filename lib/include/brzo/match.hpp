// What a search gives back. These hold offsets, so none of them points into the text.
#pragma once

#include <brzo/export.h>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <iosfwd>
#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace brzo {

namespace detail {
struct Access;
// Selects a constructor that leaves the room for groups as it is.
struct Uninitialised {};

// Selects the deleted overload of a call whose result would point into a dying string.
template <class Text>
concept TemporaryString = std::same_as<std::remove_const_t<Text>, std::string>;

// The names of a pattern's groups, in a hash table. Looking up is inline, so that the compiler
// works out the key of a literal name.
class BRZO_API GroupNames {
 public:
  // By number; empty where a group has none.
  explicit GroupNames(std::vector<std::string> names);

  const std::vector<std::string>& all() const { return names_; }

  // The first group of this name that `is_wanted`, or 0.
  template <class IsWanted>
  std::size_t find(std::string_view name, IsWanted is_wanted) const {
    const Key key = key_of(name);
    for (const Entry* entry = &entries_[place_of(key)]; entry->group != 0; ++entry) {
      if (entry->key == key && (name.size() <= 16 || name == names_[entry->group]) &&
          is_wanted(entry->group))
        return entry->group;
    }
    return 0;
  }

 private:
  // A name's first and last bytes, which up to 16 are all.
  struct Key {
    std::uint64_t head, tail, size;

    bool operator==(const Key&) const = default;
  };
  struct Entry {
    Key key;
    std::size_t group;
  };

  static Key key_of(std::string_view name) {
    const auto ends = [name](auto head) {
      auto tail = head;
      std::memcpy(&head, name.data(), sizeof head);
      std::memcpy(&tail, name.data() + name.size() - sizeof tail, sizeof tail);
      return Key{head, tail, name.size()};
    };
    if (name.size() >= 4) return name.size() >= 8 ? ends(std::uint64_t{}) : ends(std::uint32_t{});
    if (name.empty()) return {};
    return name.size() >= 2 ? ends(std::uint16_t{}) : ends(std::uint8_t{});
  }
  std::size_t place_of(const Key& key) const {
    constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
    const std::uint64_t head = key.head * odd;
    return static_cast<std::size_t>(((head ^ head >> 32) + key.tail + key.size) * odd >> shift_);
  }

  std::vector<std::string> names_;
  unsigned shift_;
  std::vector<Entry> entries_;
};

BRZO_API std::string describe(std::size_t start, std::size_t end, std::size_t pattern);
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

/// These print `[3, 7)`, and for a pattern other than the first, `[3, 7) of pattern 2`.
template <class Char, class Traits>
std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out,
                                             const Match& match) {
  return out << detail::describe(match.start, match.end, match.pattern).c_str();
}
template <class Char, class Traits>
std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out,
                                             const Span& span) {
  return out << Match{span.start, span.end, 0};
}

/// The groups of one match. With `Regex::many`, they are those of the pattern that matched.
class BRZO_API Captures {
 public:
  /// Gives what `operator[]` does for each group, from 0.
  class iterator {
   public:
    using value_type = std::optional<Span>;
    using reference = value_type;
    using pointer = void;
    using difference_type = std::ptrdiff_t;
    using iterator_category = std::input_iterator_tag;
    using iterator_concept = std::forward_iterator_tag;

    iterator() = default;
    value_type operator*() const { return (*captures_)[group_]; }
    iterator& operator++() {
      ++group_;
      return *this;
    }
    iterator operator++(int) { return {captures_, group_++}; }
    bool operator==(const iterator&) const = default;

   private:
    friend class Captures;
    iterator(const Captures* captures, std::size_t group) : captures_(captures), group_(group) {}

    const Captures* captures_ = nullptr;
    std::size_t group_ = 0;
  };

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
  /// Of several groups with one name, it is the first that took part.
  std::optional<Span> operator[](std::string_view name) const {
    if (!names_) return std::nullopt;
    const std::size_t* const all = slots();
    const std::size_t group =
        names_->find(name, [all](std::size_t each) { return all[2 * each + 1] != unset; });
    if (group == 0) return std::nullopt;
    return Span{all[2 * group], all[2 * group + 1]};
  }

  iterator begin() const { return {this, 0}; }
  iterator end() const { return {this, size_}; }

  /// A group's part of the text that was searched; empty if it took no part. Throws
  /// `std::out_of_range` if there is no such group.
  [[nodiscard]] std::string_view text(std::size_t group, std::string_view searched) const;
  [[nodiscard]] std::string_view text(std::string_view name, std::string_view searched) const {
    if (const std::optional<Span> group = (*this)[name]) return group->in(searched);
    check_name(name);
    return {};
  }
  template <class Group, detail::TemporaryString Text>
  void text(Group, Text&&) const = delete;

  /// A format, as `Regex::replace_all` has it, filled in with these groups. Throws `syntax` if it
  /// refers to any other.
  [[nodiscard]] std::string expand(std::string_view format, std::string_view searched) const;

 private:
  friend struct detail::Access;
  static constexpr std::size_t unset = ~std::size_t{0};
  static constexpr std::size_t inline_groups = 16;

  void check_name(std::string_view name) const;
  const std::size_t* slots() const { return size_ <= inline_groups ? few_.data() : many_.data(); }

  std::size_t size_ = 0;
  std::size_t pattern_ = 0;
  std::shared_ptr<const detail::GroupNames> names_;  // Null unless a group has a name.
  std::vector<std::size_t> many_;
  std::array<std::size_t, 2 * inline_groups> few_;
};

}  // namespace brzo
