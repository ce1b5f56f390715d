// The error that brzo throws for a pattern, a stored regex or a job that it cannot take.
#pragma once

#include <brzo/export.h>

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>

namespace brzo {

/// `what()` says what is wrong and, where there is one, what to write instead.
class BRZO_API Error : public std::runtime_error {
 public:
  enum class Kind {
    syntax,       ///< A malformed pattern or replacement format.
    unsupported,  ///< A construct of other engines that brzo lacks.
    too_large,    ///< Past a limit, which the message names.
    bad_table,    ///< Bytes that are not a stored regex that this release can read.
  };

  Error(Kind kind, const std::string& message, std::size_t offset = 0,
        std::optional<std::size_t> pattern = std::nullopt)
      : std::runtime_error(message), kind_(kind), offset_(offset), pattern_(pattern) {}

  Kind kind() const { return kind_; }
  /// The byte offset of the fault in the pattern, or 0 if it has no one place.
  std::size_t offset() const { return offset_; }
  /// Which pattern is at fault, if it is one of a list.
  std::optional<std::size_t> pattern() const { return pattern_; }

 private:
  Kind kind_;
  std::size_t offset_;
  std::optional<std::size_t> pattern_;
};

}  // namespace brzo
