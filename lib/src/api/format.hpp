// A replacement format, read once and then filled in for each match.
#pragma once

#include <algorithm>
#include <brzo/match.hpp>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace brzo::detail {

class SharedRegex;

class Format {
 public:
  // Each throws `syntax` for a `$` that refers to no group of the patterns, or of the match.
  Format(std::string_view format, const SharedRegex& shared);
  Format(std::string_view format, const Captures& captures);

  // Whether it refers to any group but the whole match.
  bool needs_groups() const {
    return std::ranges::any_of(pieces_, [](const Piece& piece) {
      return piece.number.value_or(0) > 0 || !piece.name.empty();
    });
  }

  // Only if it needs no groups.
  void append(std::string& out, const Match& match, std::string_view text) const {
    for (const Piece& piece : pieces_) {
      if (!piece.text.empty()) out.append(piece.text);
      if (piece.number) out.append(match.in(text));
    }
  }
  void append(std::string& out, const Captures& captures, std::string_view text) const {
    for (const Piece& piece : pieces_) {
      if (!piece.text.empty()) out.append(piece.text);
      if (!piece.number && piece.name.empty()) continue;
      const std::optional<Span> span =
          piece.number ? captures[*piece.number] : captures[piece.name];
      if (span) out.append(span->in(text));
    }
  }

 private:
  // Text to copy, and then the group to put after it, by number or by name.
  struct Piece {
    std::string text;
    std::optional<std::size_t> number{};
    std::string name{};
  };

  Format(std::string_view format, std::size_t groups,
         const std::function<bool(std::string_view)>& has_name);

  std::vector<Piece> pieces_;
};

}  // namespace brzo::detail
