// Reading the generated Unicode tables.
#include "charset/unicode.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace brzo::charset {
namespace {
using namespace std::string_view_literals;

// Each end of each range is written as its distance from the end before, five bits to a digit and
// the lowest first. A number's last digit counts from '#', and the others from ']'.
constexpr char range_digits[] =
#include "charset/generated/values.inc"
// The offsets run on into the second file.
#include "charset/generated/binary.inc"
    ;

struct NamedSet {
  std::string_view name;
  std::uint32_t offset, length;
};
constexpr NamedSet named_sets[] = {
#include "charset/generated/names.inc"
};

// Each character from `first` to `last` folds as the one `distance` away does; if that is 0, they
// form neighbouring pairs. A character with several partners has a run of its own for each.
struct FoldRun {
  char32_t first, last;
  std::int32_t distance;
};
constexpr FoldRun unicode_folds[] = {
#include "charset/generated/folds.inc"
};
constexpr FoldRun ascii_folds[] = {{'A', 'Z', 'a' - 'A'}, {'a', 'z', 'A' - 'a'}};

// Small letters that fold to another small letter, as ſ does to s.
constexpr Range second_lowercase[] = {
    {0xB5, 0xB5},     {0x17F, 0x17F},   {0x345, 0x345},   {0x3C2, 0x3C2},   {0x3D0, 0x3D1},
    {0x3D5, 0x3D6},   {0x3F0, 0x3F1},   {0x3F5, 0x3F5},   {0x1C80, 0x1C88}, {0x1E9B, 0x1E9B},
    {0x1FBE, 0x1FBE}, {0x1FD3, 0x1FD3}, {0x1FE3, 0x1FE3}, {0xFB05, 0xFB05}};
// Oniguruma's word characters include the numbers of Latin-1: ² ³ ¹ ¼ ½ ¾.
constexpr Range latin_numbers[] = {{0xB2, 0xB3}, {0xB9, 0xB9}, {0xBC, 0xBE}};

// Those that are written as in \p{sc=Greek}, by their short and long names.
constexpr std::pair<std::string_view, std::string_view> enumerated_properties[] = {
    {"gc", "generalcategory"},
    {"sc", "script"},
    {"scx", "scriptextensions"},
    {"gcb", "graphemeclusterbreak"},
    {"incb", "indicconjunctbreak"}};

// Each class as the two ends of each of its ranges.
constexpr std::pair<std::string_view, std::string_view> posix_classes[] = {
    {"alnum", "09AZaz"},
    {"alpha", "AZaz"},
    {"ascii", "\0\x7F"sv},
    {"blank", "\t\t  "},
    {"cntrl", "\0\x1F\x7F\x7F"sv},
    {"digit", "09"},
    {"graph", "!~"},
    {"lower", "az"},
    {"print", " ~"},
    {"punct", "!/:@[`{~"},
    {"space", "\t\r  "},
    {"upper", "AZ"},
    {"word", "09AZ__az"},
    {"xdigit", "09AFaf"}};

std::optional<CharSet> named_set(std::string_view name) {
  const NamedSet* entry = std::ranges::lower_bound(named_sets, name, {}, &NamedSet::name);
  if (entry == std::end(named_sets) || entry->name != name) return std::nullopt;
  const char* digit = range_digits + entry->offset;
  const char* const end = digit + entry->length;
  char32_t character = 0;
  const auto next_end = [&] {
    int shift = 0;
    for (; *digit >= ']'; shift += 5) character += static_cast<char32_t>(*digit++ - ']') << shift;
    return character += static_cast<char32_t>(*digit++ - '#') << shift;
  };
  std::vector<Range> ranges;
  ranges.reserve(entry->length / 2);
  while (digit != end) ranges.push_back({next_end(), next_end()});
  const CharSet set(ranges);
  return set.contains(0xD800) ? set & CharSet::all(true) : set;
}

std::optional<CharSet> bare_property(const std::string& key) {
  for (const char* kind : {"gc=", "sc=", ""}) {
    if (auto set = named_set(kind + key)) return set;
  }
  return std::nullopt;
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

Range partners(const FoldRun& run, Range range) {
  const char32_t first = std::max(range.first, run.first);
  const char32_t last = std::min(range.last, run.last);
  if (run.distance != 0) return {first + run.distance, last + run.distance};
  return {run.first + ((first - run.first) & ~1U), run.first + ((last - run.first) | 1U)};
}

CharSet folded_by(std::span<const FoldRun> runs, const CharSet& set) {
  boost::container::small_vector<Range, 8> added;
  for (const Range& range : set.ranges()) {
    auto run = std::ranges::lower_bound(runs, range.first, {}, &FoldRun::last);
    for (; run != runs.end() && run->first <= range.last; ++run) {
      const Range others = partners(*run, range);
      if (others.first < range.first || others.last > range.last) added.push_back(others);
    }
  }
  return set | CharSet({added.data(), added.size()});
}

// A set that is never destroyed, so that the destructors of a program's globals may still use it.
class LastingSet {
 public:
  explicit LastingSet(CharSet set)
      : set_(std::construct_at(reinterpret_cast<CharSet*>(storage_), std::move(set))) {}
  LastingSet(const LastingSet&) = delete;
  LastingSet& operator=(const LastingSet&) = delete;

  const CharSet& operator*() const { return *set_; }

 private:
  alignas(CharSet) std::byte storage_[sizeof(CharSet)];
  const CharSet* set_;
};

}  // namespace

const CharSet& word(bool unicode) {
  static const LastingSet ascii(*posix_class("word")), wide(*named_set("word"));
  return unicode ? *wide : *ascii;
}

const CharSet& word(Words words) {
  if (words == Words::unicode) return word(true);
  static const LastingSet python(*named_set("gc=l") | *named_set("gc=n") | CharSet('_')),
      pcre2(*python | *named_set("gc=mn") | *named_set("gc=pc")),
      oniguruma((word(true) - *named_set("joinc")) | CharSet(latin_numbers));
  return words == Words::python ? *python : words == Words::pcre2 ? *pcre2 : *oniguruma;
}

const CharSet& digit(bool unicode) {
  static const LastingSet ascii(*posix_class("digit")), wide(*named_set("gc=nd"));
  return unicode ? *wide : *ascii;
}

const CharSet& space(bool unicode) {
  static const LastingSet ascii(*posix_class("space")), wide(*named_set("space"));
  return unicode ? *wide : *ascii;
}

const CharSet& visible() {
  static const LastingSet set(*property("L") | *property("N") | *property("P") | *property("S"));
  return *set;
}

std::uint32_t unicode_version() {
  return
#include "charset/generated/version.inc"
      ;
}

std::string loose(std::string_view name) {
  std::string result;
  for (const char letter : name) {
    if (letter == ' ' || letter == '_' || letter == '-') continue;
    result += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return result;
}

std::optional<CharSet> property(std::string_view name) {
  const std::string key = loose(name);
  const std::size_t sign = key.find_first_of("=:");
  if (sign == std::string::npos) {
    const std::optional<CharSet> set = bare_property(key);
    return set || !key.starts_with("is") ? set : bare_property(key.substr(2));
  }
  const std::string kind = key.substr(0, sign);
  const std::string value = key.substr(sign + 1);
  for (const auto& [brief, full] : enumerated_properties) {
    if (kind != brief && kind != full) continue;
    const std::optional<CharSet> set = named_set(std::string(brief) + "=" + value);
    // A script that shares no character has no extensions in the tables.
    return set || brief != "scx" ? set : named_set("sc=" + value);
  }
  return is_among(value, {"y", "yes", "t", "true"}) ? named_set(kind) : std::nullopt;
}

std::optional<std::string_view> denied_property(std::string_view name) {
  const std::size_t sign = name.find_first_of("=:");
  if (sign == std::string_view::npos) return std::nullopt;
  const bool denied = is_among(loose(name.substr(sign + 1)), {"n", "no", "f", "false"}) &&
                      named_set(loose(name.substr(0, sign)));
  return denied ? std::optional(name.substr(0, sign)) : std::nullopt;
}

std::optional<CharSet> posix_class(std::string_view name) {
  for (const auto& [known, ends] : posix_classes) {
    if (known != name) continue;
    CharSet set;
    for (std::size_t at = 0; at < ends.size(); at += 2) {
      set = set | CharSet(static_cast<char32_t>(ends[at]), static_cast<char32_t>(ends[at + 1]));
    }
    return set;
  }
  return std::nullopt;
}

CharSet fold_case(const CharSet& set, Folding folding) {
  // Simple folding, but that some characters are the same only as others of those.
  const auto apart = [&](const CharSet& some, const CharSet& folded) {
    return (folded_by(unicode_folds, set - some) - some) | folded;
  };
  const auto with_family = [&](const CharSet& folded, const CharSet& family) {
    return (folded & family).empty() ? folded : folded | family;
  };
  const CharSet letter_i = CharSet('I') | CharSet('i');
  switch (folding) {
    case Folding::none:
      break;
    case Folding::ascii:
      return folded_by(ascii_folds, set);
    case Folding::simple:
      return folded_by(unicode_folds, set);
    case Folding::restricted:
      return apart(CharSet(0, 0x7F), folded_by(ascii_folds, set));
    case Folding::dotless:
      return with_family(folded_by(unicode_folds, set), letter_i | CharSet(0x130, 0x131));
    case Folding::by_lowercase:
      return with_family(apart(CharSet(second_lowercase), set), letter_i | CharSet(0x130));
  }
  return set;
}

}  // namespace brzo::charset
