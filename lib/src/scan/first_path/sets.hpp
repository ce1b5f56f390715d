// The sets of bytes and characters that steps test, each stored once.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <vector>

#include "charset/id_table.hpp"
#include "derive/symbols.hpp"
#include "scan/first_path/steps.hpp"

namespace brzo::scan::first_path {

// Some of the 256 bytes and the edge.
struct Bytes {
  static Bytes all() { return ~Bytes{}; }
  static Bytes high() { return {{0, 0, ~std::uint64_t{0}, ~std::uint64_t{0}, 0}}; }
  static Bytes only(unsigned byte) { return Bytes{}.add(byte, byte); }

  Bytes& add(unsigned first, unsigned last);
  bool meets(const Bytes& other) const { return (*this & other) != Bytes{}; }
  Bytes operator~() const { return {{~words[0], ~words[1], ~words[2], ~words[3], words[4] ^ 1}}; }
  Bytes operator&(Bytes other) const {
    for (std::size_t at = 0; at < words.size(); ++at) other.words[at] &= words[at];
    return other;
  }
  Bytes operator|(const Bytes& other) const { return ~(~*this & ~other); }
  friend bool operator==(const Bytes&, const Bytes&) = default;

  std::array<std::uint64_t, 5> words{};
};

// The first bytes of a set's characters.
Bytes first_bytes(const charset::CharSet& set, bool unicode);
Bytes bytes_of(const Set& set);

struct WideSet {
  const charset::Alphabet* alphabet;
  charset::SetId id;
};

class Sets {
 public:
  explicit Sets(const charset::Alphabet& alphabet) : alphabet_(alphabet) {}

  const Set* of(const Bytes& bytes);
  // `id` is that of the characters in the alphabet.
  const Set* of(const charset::CharSet& characters, charset::SetId id);
  std::size_t bytes() const { return sets_.size() * sizeof(Set) + ids_.bytes(); }

 private:
  const charset::Alphabet& alphabet_;
  std::deque<Set> sets_;
  std::vector<std::unique_ptr<WideSet>> wide_;
  charset::IdTable ids_;
};

}  // namespace brzo::scan::first_path
