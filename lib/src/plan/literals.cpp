// Reading strings off trees, and off the text of patterns.
#include "plan/literals.hpp"

#include <algorithm>

#include "charset/utf8.hpp"
#include "syntax/dialect.hpp"
#include "syntax/limits.hpp"
#include "syntax/parse.hpp"
#include "syntax/reader.hpp"

namespace brzo::plan {
namespace {
using syntax::Kind;
using syntax::Node;
using syntax::NodeId;
using syntax::Tree;

// Appends the one string that a node matches, and says whether it is plainly so.
bool append_string(const Tree& tree, NodeId id, std::string& out) {
  struct Visit {
    NodeId id;
    std::size_t done;
  };
  for (boost::container::small_vector<Visit, 8> path{{id, 0}}; !path.empty();) {
    const Node& node = tree[path.back().id];
    const std::size_t done = path.back().done++;
    const bool is_count = node.kind == Kind::repeat && node.min == node.max;
    if (node.kind == Kind::set && tree.set(node).size() == 1) {
      const char32_t character = tree.set(node).ranges()[0].first;
      if (tree.unicode) charset::append_utf8(out, character);
      if (!tree.unicode) out.push_back(static_cast<char>(character));
    } else if (node.kind != Kind::concat && node.kind != Kind::group && !is_count) {
      return false;
    }
    if (done == (is_count ? node.min : node.child_count)) {
      path.pop_back();
    } else {
      path.push_back({tree.children(node)[is_count ? 0 : done], 0});
    }
  }
  return true;
}

const NodeId& inside_groups(const Tree& tree) {
  const NodeId* id = &tree.root;
  while (tree[*id].kind == Kind::group) id = tree.children(tree[*id]).data();
  return *id;
}

// Ends the string that has just been appended; false if it is empty.
bool end_string(Literals& out, std::size_t pattern) {
  const std::size_t start = out.ends.empty() ? 0 : out.ends.back();
  out.ends.push_back(static_cast<std::uint32_t>(out.bytes.size()));
  out.patterns.push_back(static_cast<std::uint32_t>(pattern));
  return out.bytes.size() > start && out.bytes.size() < 4 * syntax::limits::pattern_bytes.most;
}

bool add_choices(const Tree& tree, std::size_t pattern, Literals& out) {
  const NodeId& root = inside_groups(tree);
  const auto choices =
      tree[root].kind == Kind::alternate ? tree.children(tree[root]) : std::span(&root, 1);
  return std::ranges::all_of(choices, [&](NodeId choice) {
    return append_string(tree, choice, out.bytes) && end_string(out, pattern);
  });
}

// Appends a pattern of the perl syntax, if it is only ordinary ASCII and escaped punctuation.
bool append_ordinary(std::string_view pattern, std::string& out) {
  const std::size_t before = out.size();
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const bool is_escaped = pattern[at] == '\\' && at + 1 < pattern.size();
    const char each = pattern[is_escaped ? ++at : at];
    const auto byte = static_cast<std::uint8_t>(each);
    const bool is_alphanumeric = syntax::is_letter(byte) || syntax::is_digit(byte);
    const bool is_plain = is_alphanumeric || std::string_view(" !\"%',-/:;<=>@_`").find(each) !=
                                                 std::string_view::npos;
    if (is_escaped ? is_alphanumeric || byte >= 0x80 || byte < ' ' : !is_plain) {
      out.resize(before);
      return false;
    }
    out += each;
  }
  return true;
}

}  // namespace

std::size_t Literals::longest() const {
  std::size_t most = 0;
  for (std::size_t at = 0; at < size(); ++at) most = std::max(most, (*this)[at].size());
  return most;
}

std::optional<Literals> literals_of(std::span<const Tree> trees) {
  Literals out;
  for (std::size_t number = 0; number < trees.size(); ++number) {
    if (!add_choices(trees[number], number, out)) return std::nullopt;
  }
  return out;
}

std::optional<Literals> literals_of(std::span<const std::string> patterns, const Options& options) {
  // Under Unicode's folding, even an ASCII letter may match a character beyond ASCII.
  if (options.case_insensitive && options.unicode) return std::nullopt;
  // The trie knows only one kind of word character.
  if (options.boundary == Boundary::word &&
      syntax::dialect_of(options.syntax).words != charset::Words{})
    return std::nullopt;
  Literals out{{}, {}, {}, options.case_insensitive, options.boundary};
  Options bare = options;
  bare.case_insensitive = false;
  bare.boundary = Boundary::none;
  const auto add_parsed = [&](const std::string& pattern, std::size_t number) {
    // A flag might turn the folding off.
    if (out.folds && pattern.find("(?") != std::string::npos) return false;
    const Tree tree = syntax::parse(pattern, bare);
    return tree.group_names.size() == 1 && add_choices(tree, number, out);
  };
  std::size_t bytes = 0;
  for (const std::string& pattern : patterns) bytes += pattern.size();
  if (bytes > syntax::limits::pattern_bytes.most || patterns.size() > syntax::limits::patterns.most)
    return std::nullopt;
  try {
    for (std::size_t number = 0; number < patterns.size(); ++number) {
      const std::string& pattern = patterns[number];
      const bool as_it_is =
          syntax::is_backtracking(options.syntax) && append_ordinary(pattern, out.bytes);
      if (!(as_it_is ? end_string(out, number) : add_parsed(pattern, number))) return std::nullopt;
    }
  } catch (const Error&) {
    return std::nullopt;  // Parsing the whole list reports it, with the number of its pattern.
  }
  return out;
}

}  // namespace brzo::plan
