// Expression: the operations that need derivatives.
#include <algorithm>
#include <brzo/expression.hpp>

#include "api/shared_regex.hpp"
#include "charset/utf8.hpp"
#include "derive/derivatives.hpp"
#include "derive/lower.hpp"
#include "derive/standalone.hpp"
#include "syntax/limits.hpp"
#include "syntax/parse.hpp"

namespace brzo {
namespace {

Expression derive_by(const syntax::Tree& written, std::u32string_view characters) {
  const syntax::Tree tree = derive::lowerable(written);
  const derive::Symbols symbols({&tree, 1}, tree.unicode);
  derive::Derivatives derivatives({symbols, false});
  derive::TermId term = derive::lower(derivatives.terms(), tree, 0, {});
  if (derive::looks_far_behind(derivatives.terms(), term)) {
    throw Error(
        Error::Kind::unsupported,
        "an expression with a lookbehind of more than one character has no derivative, since that "
        "would not hold the text that it looks at; use a Dfa or an IncrementalMatch");
  }
  derive::Side before = derive::Side::edge;
  for (const char32_t character : characters) {
    const derive::ClassId id = symbols.alphabet().class_of(character);
    const derive::Context context = symbols.context(before, symbols.after()[id]);
    const bool exists = character < (tree.unicode ? charset::invalid : 0x100);
    term = exists ? derivatives.derivative(term, context, id) : derive::TermId::nothing;
    before = symbols.side(id);
  }
  const syntax::Limit limit{1'000'000 + 4 * tree.edges.size(), "operands in a derivative",
                            "use a Dfa or an IncrementalMatch"};
  std::optional<syntax::Tree> result = standalone(derivatives.terms(), term, before, limit.most);
  if (!result) limit.fail();
  return detail::Access::expression(std::make_shared<const syntax::Tree>(std::move(*result)));
}

bool has_crlf_anchor(const syntax::Tree& tree) {
  return std::ranges::any_of(tree.nodes, [](const syntax::Node& node) {
    const auto assertion = static_cast<syntax::Assertion>(node.value);
    return node.kind == syntax::Kind::assertion &&
           (assertion == syntax::Assertion::crlf_line_start ||
            assertion == syntax::Assertion::crlf_line_end);
  });
}

}  // namespace

Expression Expression::derivative(char32_t character) const {
  return derive_by(*tree_, {&character, 1});
}

Expression Expression::derivative(std::string_view text) const {
  std::u32string characters;
  for (std::size_t at = 0; at < text.size();) {
    const charset::Decoded unit = unicode()
                                      ? charset::decode(text, at)
                                      : charset::Decoded{static_cast<std::uint8_t>(text[at]), 1};
    characters.push_back(unit.character);
    at += unit.length;
  }
  return derive_by(*tree_, characters);
}

Regex Expression::compile(const Options& options) const {
  plan::Recipe recipe{.is_list = false};
  recipe.options = {.syntax = Syntax::boolean,
                    .match_kind = MatchKind::leftmost_longest,
                    .unicode = unicode(),
                    .crlf = has_crlf_anchor(*tree_),
                    .table_bytes = options.table_bytes,
                    .require_full_table = options.require_full_table};
  try {
    // Going by way of its pattern makes the regex the same as one that is saved and loaded.
    std::string pattern = to_string(Syntax::boolean);
    recipe.trees.push_back(syntax::parse(pattern, recipe.options));
    recipe.patterns.push_back(std::move(pattern));
  } catch (const Error&) {
    recipe.trees.push_back(*tree_);
  }
  return detail::Access::regex(detail::compile(std::move(recipe)));
}

}  // namespace brzo
