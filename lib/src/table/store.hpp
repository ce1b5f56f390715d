// Numbers and tables as bytes, the same on every platform.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "table/automaton.hpp"
#include "table/checksum.hpp"
#include "table/table.hpp"

namespace brzo::table {

[[noreturn]] void bad_table(const std::string& why);

template <class Word>
void put(std::string& out, Word word) {
  for (std::size_t at = 0; at < sizeof word; ++at) out.push_back(static_cast<char>(word >> 8 * at));
}

// Reads from the front of some bytes, and throws `bad_table` if they run out.
class Input {
 public:
  explicit Input(std::string_view bytes) : bytes_(bytes) {}

  bool empty() const { return bytes_.empty(); }
  std::string_view take(std::uint64_t size);
  template <class Word>
  Word get() {
    return little_endian<Word>(take(sizeof(Word)).data());
  }
  // A byte that must be at most `most`.
  std::uint8_t choice(unsigned most);

 private:
  std::string_view bytes_;
};

// The table is finished, and its payloads, if any, are numbers of patterns.
void put_table(std::string& out, const Table& table);
// Whatever the bytes are, the loops can run the result without leaving it or the text.
Table get_table(Input& in, const Source& source, Kind kind);

}  // namespace brzo::table
