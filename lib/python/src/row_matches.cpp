// Choosing the separator.
#include "row_matches.hpp"

#include "charset/unicode.hpp"

namespace brzo::python {

std::optional<char> separator_for(const Regex& regex) {
  // To `\b`, a byte that is no word character is as good as the end of the text.
  const auto tells_end = [](const syntax::Node& node) {
    const auto test = static_cast<syntax::Assertion>(node.value);
    return node.is_boolean() || (node.kind == syntax::Kind::assertion &&
                                 (test < syntax::Assertion::word_boundary ||
                                  test > syntax::Assertion::ascii_no_word_after));
  };
  const bool unicode = regex.options().unicode;
  charset::CharSet unused = charset::CharSet(0, unicode ? 0x7F : 0xFF) - charset::word(false);
  for (const syntax::Tree& tree : detail::Access::shared(regex)->analysis().trees()) {
    if (tree.has(tells_end)) return std::nullopt;
    for (const charset::CharSet& set : tree.sets) unused = unused - set;
  }
  if (!unused.empty()) return static_cast<char>(unused.ranges()[0].first);
  // Nothing matches a byte that is not UTF-8. But the engines are faster on ASCII.
  return unicode ? std::optional('\xFF') : std::nullopt;
}

}  // namespace brzo::python
