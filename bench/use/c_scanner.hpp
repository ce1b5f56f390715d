// The scanner that re2c generates from c_scanner.re.
#pragma once

#include <cstdint>
#include <string>

namespace brzo::bench {

// The Digest of the text's tokens. It stops early at input that no rule matches.
std::uint64_t scan_c(const std::string& text);

}  // namespace brzo::bench
