// Regex: replacing and splitting.
#include <algorithm>
#include <brzo/regex.hpp>
#include <charconv>

#include "api/engine.hpp"

namespace brzo {
namespace {

// Text to copy, and then the group to put after it, by number or by name.
struct Piece {
  std::string_view text;
  std::optional<std::size_t> number;
  std::string_view name;
};

constexpr std::string_view digits = "0123456789";

[[noreturn]] void fail(const std::string& message, std::size_t offset) {
  throw Error(Error::Kind::syntax, "in the replacement, " + message, offset);
}

void resolve(const detail::Engine& engine, std::string_view group, std::size_t offset,
             Piece& piece) {
  bool exists = false;
  if (!group.empty() && group.find_first_not_of(digits) == std::string_view::npos) {
    std::size_t number = 0;
    const std::errc fault = std::from_chars(group.data(), group.data() + group.size(), number).ec;
    exists = fault == std::errc() && number < engine.most_groups();
    piece.number = number;
  } else if (!group.empty()) {
    exists = engine.most_groups() > 1 &&
             std::ranges::any_of(engine.analysis().trees(), [&](const syntax::Tree& tree) {
               return std::ranges::find(tree.group_names, group) != tree.group_names.end();
             });
    piece.name = group;
  }
  if (!exists) fail("there is no group `" + std::string(group) + "`", offset);
}

std::vector<Piece> read_format(const detail::Engine& engine, std::string_view format) {
  std::vector<Piece> pieces;
  for (std::size_t at = 0; at < format.size();) {
    const std::size_t dollar = std::min(format.find('$', at), format.size());
    Piece& piece = pieces.emplace_back(Piece{format.substr(at, dollar - at), {}, {}});
    if (dollar == format.size()) break;
    const std::string_view rest = format.substr(dollar + 1);
    std::size_t length = std::min(rest.find_first_not_of(digits), rest.size());
    if (length > 0) {
      resolve(engine, rest.substr(0, length), dollar, piece);
    } else if (rest.starts_with('$')) {
      piece.text = format.substr(at, dollar - at + 1);
      length = 1;
    } else if (rest.starts_with('{') && rest.find('}') != std::string_view::npos) {
      length = rest.find('}') + 1;
      resolve(engine, rest.substr(1, length - 2), dollar, piece);
    } else {
      fail("`$` starts no reference; write $1, ${name}, or $$ for a dollar", dollar);
    }
    at = dollar + 1 + length;
  }
  return pieces;
}

Span span_of(const Match& match) { return {match.start, match.end}; }
Span span_of(const Captures& captures) { return *captures[0]; }

// The text, with what `append(out, match)` gives in place of each match.
template <class Matches, class Append>
std::string splice(std::string_view text, const Matches& matches, Append append) {
  std::string out;
  out.reserve(text.size());
  std::size_t copied = 0;
  for (const auto& match : matches) {
    const Span span = span_of(match);
    out.append(text.substr(copied, span.start - copied));
    append(out, match);
    copied = span.end;
  }
  out.append(text.substr(copied));
  return out;
}

auto by_format(std::string_view text, const std::vector<Piece>& pieces) {
  return [text, &pieces](std::string& out, const Captures& captures) {
    for (const Piece& piece : pieces) {
      out.append(piece.text);
      if (!piece.number && piece.name.empty()) continue;
      const std::optional<Span> span =
          piece.number ? captures[*piece.number] : captures[piece.name];
      if (span) out.append(span->in(text));
    }
  };
}

std::span<const Captures> as_range(const std::optional<Captures>& captures) {
  return captures ? std::span(&*captures, 1) : std::span<const Captures>();
}

}  // namespace

std::string Regex::replace_all(std::string_view text, std::string_view format) const {
  const std::vector<Piece> pieces = read_format(*engine_, format);
  const auto needs_group = [](const Piece& piece) {
    return piece.number.value_or(0) > 0 || !piece.name.empty();
  };
  if (std::ranges::any_of(pieces, needs_group)) {
    return splice(text, captures_all(text), by_format(text, pieces));
  }
  return splice(text, find_all(text), [&](std::string& out, const Match& match) {
    for (const Piece& piece : pieces)
      out.append(piece.text).append(piece.number ? match.in(text) : "");
  });
}

std::string Regex::replace_first(std::string_view text, std::string_view format) const {
  const std::vector<Piece> pieces = read_format(*engine_, format);
  return splice(text, as_range(captures(text)), by_format(text, pieces));
}

std::string Regex::replace(std::string_view text, Replacer replacer, bool all) const {
  const auto append = [&](std::string& out, const Captures& each) { out += replacer(each); };
  return all ? splice(text, captures_all(text), append)
             : splice(text, as_range(captures(text)), append);
}

std::vector<std::string_view> Regex::split(std::string_view text) const {
  std::vector<std::string_view> pieces;
  std::size_t from = 0;
  for (const Match& match : find_all(text)) {
    pieces.push_back(text.substr(from, match.start - from));
    from = match.end;
  }
  pieces.push_back(text.substr(from));
  return pieces;
}

}  // namespace brzo
