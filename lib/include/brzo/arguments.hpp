// How lists of patterns and typed fields cross into the library. It is not part of the interface.
#pragma once

#include <brzo/export.h>

#include <brzo/match.hpp>
#include <concepts>
#include <iterator>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace brzo::detail {

// An item of a braced list. A plain string_view would take the inner braces of `{{"a", "b"}}` for
// the two ends of one string.
struct Pattern : std::string_view {
  template <std::convertible_to<std::string_view> Text>
  Pattern(const Text& text) : std::string_view(text) {}
};

// A range of strings or views that has to be copied to give a span of strings.
template <class Range>
concept OtherPatterns =
    !std::convertible_to<Range, std::span<const std::string>> && requires(Range& range) {
      { *std::ranges::begin(range) } -> std::convertible_to<std::string_view>;
    };

template <class Range>
std::vector<std::string> strings_of(Range& range) {
  std::vector<std::string> strings;
  if constexpr (requires { range.size(); }) strings.reserve(range.size());
  for (auto&& each : range) strings.emplace_back(std::string_view(each));
  return strings;
}

// Whether all of the text is a decimal number that fits.
BRZO_API bool read_number(std::string_view text, long long& number);
BRZO_API bool read_number(std::string_view text, unsigned long long& number);
BRZO_API bool read_number(std::string_view text, float& number);
BRZO_API bool read_number(std::string_view text, double& number);
BRZO_API bool read_number(std::string_view text, long double& number);

template <class Type, class... Types>
concept OneOf = (std::same_as<Type, Types> || ...);

// Converts a group, and says whether it could.
template <class Field>
bool read_field(std::optional<Span> group, std::string_view searched, Field& field) {
  const std::string_view text = group ? group->in(searched) : std::string_view();
  if constexpr (OneOf<Field, std::string, std::string_view>) {
    field = text;
    return true;
  } else if constexpr (std::floating_point<Field>) {
    return read_number(text, field);
  } else {
    static_assert(std::integral<Field> && sizeof(Field) <= sizeof(long long) &&
                      !OneOf<Field, bool, char, wchar_t, char8_t, char16_t, char32_t>,
                  "a field is an integer, a floating-point number, a std::string, a "
                  "std::string_view, or a std::optional of one of them");
    std::conditional_t<std::is_signed_v<Field>, long long, unsigned long long> wide = 0;
    if (!read_number(text, wide)) return false;
    field = static_cast<Field>(wide);
    return field == wide;
  }
}

template <class Field>
bool read_field(std::optional<Span> group, std::string_view searched, std::optional<Field>& field) {
  return !group || read_field(group, searched, field.emplace());
}

template <class... Fields>
concept HasView = (OneOf<Fields, std::string_view, std::optional<std::string_view>> || ...);

}  // namespace brzo::detail
