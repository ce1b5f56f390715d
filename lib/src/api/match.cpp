// Groups by name, as text and as numbers.
#include <bit>
#include <brzo/arguments.hpp>
#include <brzo/match.hpp>
#include <charconv>
#include <stdexcept>

#if !defined(__cpp_lib_to_chars)
#include <locale>
#include <sstream>
#endif

#include "api/access.hpp"

namespace brzo {
namespace {

template <class Number>
bool read_all(std::string_view text, Number& number) {
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  return fault == std::errc() && end == text.data() + text.size();
}

#if !defined(__cpp_lib_to_chars)
// This standard library's from_chars reads only integers.
template <std::floating_point Number>
bool read_all(std::string_view text, Number& number) {
  std::istringstream in{std::string(text)};
  in.imbue(std::locale::classic());
  return in >> number && in.eof();
}
#endif

// Takes the same digits, signs and exponents with any standard library: no `inf`, `nan` or `0x`.
template <class Number>
bool read_decimal(std::string_view text, Number& number) {
  const bool has_sign = text.starts_with('+') || text.starts_with('-');
  if (text.find_first_of("0123456789.") != (has_sign ? 1U : 0U)) return false;
  if (std::floating_point<Number> &&
      text.find_first_not_of("0123456789.eE+-") != std::string_view::npos)
    return false;
  return read_all(text.substr(text.starts_with('+') ? 1 : 0), number);
}

std::string_view text_of(std::optional<Span> group, std::string_view searched) {
  return group ? group->in(searched) : std::string_view();
}

}  // namespace

std::string_view Captures::text(std::size_t group, std::string_view searched) const {
  if (group >= size_)
    throw std::out_of_range("brzo::Captures has no group number " + std::to_string(group));
  return text_of((*this)[group], searched);
}

void Captures::check_name(std::string_view name) const {
  if (!detail::Access::has_name(*this, name))
    throw std::out_of_range("brzo::Captures has no group named `" + std::string(name) + "`");
}

namespace detail {

// The table is a quarter full, and its last entry is always free.
GroupNames::GroupNames(std::vector<std::string> names)
    : names_(std::move(names)), shift_(62 - static_cast<unsigned>(std::bit_width(names_.size()))) {
  entries_.resize((std::size_t{1} << (64 - shift_)) + names_.size());
  for (std::size_t group = 1; group < names_.size(); ++group) {
    if (names_[group].empty()) continue;
    const Key key = key_of(names_[group]);
    std::size_t at = place_of(key);
    while (entries_[at].group != 0) ++at;
    entries_[at] = {key, group};
  }
}

std::string describe(std::size_t start, std::size_t end, std::size_t pattern) {
  std::string text = "[";
  text.append(std::to_string(start)).append(", ").append(std::to_string(end)).append(")");
  if (pattern > 0) text.append(" of pattern ").append(std::to_string(pattern));
  return text;
}

bool read_number(std::string_view text, long long& number) { return read_decimal(text, number); }
bool read_number(std::string_view text, unsigned long long& number) {
  return read_decimal(text, number);
}
bool read_number(std::string_view text, float& number) { return read_decimal(text, number); }
bool read_number(std::string_view text, double& number) { return read_decimal(text, number); }
bool read_number(std::string_view text, long double& number) { return read_decimal(text, number); }

}  // namespace detail
}  // namespace brzo
