// Questions about the sets of strings that expressions match whole.
#pragma once

#include <brzo/export.h>

#include <brzo/expression.hpp>
#include <brzo/options.hpp>
#include <cstddef>
#include <optional>
#include <string>

namespace brzo {

/// Yes or no, with a shortest string that shows it wherever one string can.
struct Answer {
  bool yes;
  std::optional<std::string> witness;

  explicit operator bool() const { return yes; }
};

// Each question explores derivatives breadth first and stops at the first witness. It throws
// `too_large` if the states that it has seen by then take more than `table_bytes`.

/// Whether it matches no string. If no, it matches the witness.
[[nodiscard]] BRZO_API Answer is_empty(const Expression& expression,
                                       std::size_t table_bytes = Options{}.table_bytes);
/// Whether both match the same strings. If no, just one of them matches the witness.
[[nodiscard]] BRZO_API Answer equivalent(const Expression& left, const Expression& right,
                                         std::size_t table_bytes = Options{}.table_bytes);
/// Whether `right` matches all that `left` does. If no, only `left` matches the witness.
[[nodiscard]] BRZO_API Answer is_subset(const Expression& left, const Expression& right,
                                        std::size_t table_bytes = Options{}.table_bytes);
/// Whether some string matches both. If yes, the witness does.
[[nodiscard]] BRZO_API Answer overlap(const Expression& left, const Expression& right,
                                      std::size_t table_bytes = Options{}.table_bytes);

}  // namespace brzo
