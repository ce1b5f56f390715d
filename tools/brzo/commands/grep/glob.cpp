// Matching a glob. fnmatch will not do: it needs a locale, and glibc's tries the bytes if the
// characters fail, so that `*[é]*` matches "à".
#include "commands/grep/glob.hpp"

#include <optional>
#include <string>

#include "text/text.hpp"

namespace brzo::command {
namespace {

// A byte that is not UTF-8 gets the number of a surrogate, which no character has.
char32_t take_code(std::string_view& text) {
  const std::string_view character = take_character(text, true);
  return code_of(character) + (is_character(character, true) ? 0 : 0xDC00);
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

char32_t take_plain(std::string_view& glob) {
  if (glob.size() > 1) take_prefix(glob, "\\");
  return take_code(glob);
}

// Takes `[:alpha:]`, or the like with another sign than `:`, and gives what it encloses.
std::optional<std::string_view> take_enclosed(std::string_view& glob, char sign) {
  if (glob.size() < 2 || glob[0] != '[' || glob[1] != sign) return std::nullopt;
  const std::size_t end = glob.find(std::string{sign, ']'}, 3);
  if (end == std::string_view::npos) return std::nullopt;
  const std::string_view inside = glob.substr(2, end - 2);
  glob.remove_prefix(end + 2);
  return inside;
}

// `[.a.]` and `[=a=]` both stand for `a`.
char32_t take_member(std::string_view& glob) {
  for (const char sign : {'.', '='}) {
    if (auto inside = take_enclosed(glob, sign)) return take_code(*inside);
  }
  return take_plain(glob);
}

// Takes a set in brackets, and says whether it has the character. A `[` that nothing closes is
// none.
std::optional<bool> take_set(std::string_view& glob, char32_t code) {
  std::string_view rest = glob;
  if (!take_prefix(rest, "[")) return std::nullopt;
  const bool negated = take_prefix(rest, "!") || take_prefix(rest, "^");
  bool found = false;
  do {
    if (rest.empty()) return std::nullopt;
    if (const auto name = take_enclosed(rest, ':')) {
      found |= is_in_class(code, std::string(*name));
      continue;
    }
    const char32_t first = take_member(rest);
    const bool is_range = rest.size() > 1 && rest[1] != ']' && take_prefix(rest, "-");
    const char32_t last = is_range ? take_member(rest) : first;
    found |= first <= code && code <= last;
  } while (!take_prefix(rest, "]"));
  glob = rest;
  return found != negated;
}

// Takes what stands for one character, and says whether this is such a one.
bool take_matching(std::string_view& glob, char32_t code) {
  if (take_prefix(glob, "?")) return true;
  const std::optional<bool> in_set = take_set(glob, code);
  return in_set ? *in_set : take_plain(glob) == code;
}

}  // namespace

// After a failure, only the last `*` need take one more character, so the cost is at most the
// product of the two lengths.
bool glob_matches(std::string_view glob, std::string_view name) {
  std::optional<std::string_view> after_star;
  std::string_view left_by_star;
  while (!name.empty()) {
    if (take_prefix(glob, "*")) {
      after_star = glob;
      left_by_star = name;
    } else if (glob.empty() || !take_matching(glob, take_code(name))) {
      if (!after_star) return false;
      take_code(left_by_star);
      glob = *after_star;
      name = left_by_star;
    }
  }
  return glob.find_first_not_of('*') == std::string_view::npos;
}

}  // namespace brzo::command
