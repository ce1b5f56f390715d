// Formats, replacing and splitting.
#include <algorithm>
#include <brzo/regex.hpp>
#include <charconv>

#include "api/format.hpp"
#include "api/shared_regex.hpp"

namespace brzo {
namespace {
using detail::Format;

constexpr std::string_view digits = "0123456789";

[[noreturn]] void fail(const std::string& message, std::size_t offset) {
  throw Error(Error::Kind::syntax, "in the replacement, " + message, offset);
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

template <class Matches>
std::string splice(std::string_view text, const Matches& matches, const Format& format) {
  return splice(text, matches,
                [&](std::string& out, const auto& match) { format.append(out, match, text); });
}

std::span<const Captures> as_range(const std::optional<Captures>& captures) {
  return captures ? std::span(&*captures, 1) : std::span<const Captures>();
}

}  // namespace

Format::Format(std::string_view format, std::size_t groups,
               const std::function<bool(std::string_view)>& has_name) {
  for (std::size_t at = 0; at < format.size();) {
    const std::size_t dollar = std::min(format.find('$', at), format.size());
    Piece& piece = pieces_.emplace_back(Piece{std::string(format.substr(at, dollar - at))});
    if (dollar == format.size()) break;
    const auto refer_to = [&](std::string_view group) {
      bool exists = false;
      if (group.find_first_not_of(digits) == std::string_view::npos) {
        std::size_t& number = piece.number.emplace();
        const std::errc fault =
            std::from_chars(group.data(), group.data() + group.size(), number).ec;
        exists = fault == std::errc() && number < groups;
      } else {
        piece.name = group;
        exists = has_name(group);
      }
      if (!exists) fail("there is no group `" + std::string(group) + "` in the pattern", dollar);
    };
    const std::string_view rest = format.substr(dollar + 1);
    std::size_t length = std::min(rest.find_first_not_of(digits), rest.size());
    if (length > 0) {
      refer_to(rest.substr(0, length));
    } else if (rest.starts_with('&')) {
      refer_to("0");
      length = 1;
    } else if (rest.starts_with('$')) {
      piece.text += '$';
      length = 1;
    } else if (rest.starts_with('{') && rest.find('}') != std::string_view::npos) {
      length = rest.find('}') + 1;
      refer_to(rest.substr(1, length - 2));
    } else {
      fail("`$` starts no reference; write $1, ${name}, or $$ for a dollar", dollar);
    }
    at = dollar + 1 + length;
  }
}

Format::Format(std::string_view format, const detail::SharedRegex& shared)
    : Format(format, shared.most_groups(), [&](std::string_view name) {
        return shared.most_groups() > 1 &&
               std::ranges::any_of(shared.analysis().trees(), [&](const syntax::Tree& tree) {
                 return std::ranges::find(tree.group_names, name) != tree.group_names.end();
               });
      }) {}

Format::Format(std::string_view format, const Captures& captures)
    : Format(format, captures.size(),
             [&](std::string_view name) { return detail::Access::has_name(captures, name); }) {}

std::string Captures::expand(std::string_view format, std::string_view searched) const {
  std::string out;
  Format(format, *this).append(out, *this, searched);
  return out;
}

std::string Regex::replace_all(std::string_view text, std::string_view format) const {
  const Format pieces(format, *shared_);
  return pieces.needs_groups() ? splice(text, captures_all(text), pieces)
                               : splice(text, find_all(text), pieces);
}

std::string Regex::replace_first(std::string_view text, std::string_view format) const {
  const Format pieces(format, *shared_);
  return splice(text, as_range(captures(text)), pieces);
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
