// Scanners for the rules of tools/examples/c.rules, from three generators.
#pragma once

#include <cstdint>
#include <string>

namespace brzo::bench {

// Each gives the Digest of the text's tokens. It stops early at input that no rule matches.
std::uint64_t scan_by_re2c(const std::string& text);
// The text must end with two NULs, which are not part of it. It is changed, and changed back.
std::uint64_t scan_by_flex(std::string& text);
std::uint64_t scan_by_generated_c(const std::string& text);

}  // namespace brzo::bench
