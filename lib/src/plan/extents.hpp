// How long the strings of each node of a tree are in bytes, and which bytes they hold.
#pragma once

#include <algorithm>
#include <cstddef>
#include <unordered_map>
#include <vector>

#include "scan/sequence.hpp"
#include "syntax/tree.hpp"
#include "tuning/reads.hpp"

namespace brzo::plan {

inline constexpr std::size_t any_length = ~std::size_t{0} / 4;

struct Extent {
  // The extent of no strings at all.
  static Extent none() { return {any_length, 0, {}}; }

  void append(const Extent& more) {
    least = std::min(least + more.least, any_length);
    most = std::min(most + more.most, any_length);
    bytes |= more.bytes;
  }
  void unite(const Extent& other) {
    least = std::min(least, other.least);
    most = std::max(most, other.most);
    bytes |= other.bytes;
  }

  // A barrier is a byte that no string holds, and that is a character by itself.
  bool is_barrier(char byte) const {
    tuning::count_reads(1);
    const auto code = static_cast<std::uint8_t>(byte);
    return code < 0x80 && !bytes.contains(code);
  }
  // A place in a text of which more may come. Each of the strings that starts before it has ended
  // in the text, and so has the character after it. It looks back for a barrier as far as `floor`.
  std::size_t ended_before(std::string_view text, std::size_t floor) const {
    const std::size_t by_length = text.size() - std::min(text.size(), most + 4);
    std::size_t place = text.size();
    for (floor = std::max(floor, by_length); place > floor; --place) {
      if (is_barrier(text[place - 1])) return place;
    }
    return by_length;
  }

  friend bool operator==(const Extent&, const Extent&) = default;

  std::size_t least = 0, most = 0;
  scan::ByteSet bytes;
};

// A set of characters, as one sequence of sets of bytes for each length of encoding.
struct Spelling {
  boost::container::small_vector<scan::Sequence, 1> variants;
  scan::Sequence first_byte;  // Of them all; only if there are over two.
  Extent extent = Extent::none();
  bool exact = true;  // The sequences hold nothing else.
};

class Extents {
 public:
  // The sets of bytes in spellings are numbered in `sequences`.
  explicit Extents(scan::Sequences& sequences) : sequences_(sequences) {}

  // The calls below are then about this tree.
  void measure(const syntax::Tree& tree);
  const Extent& operator[](syntax::NodeId id) const {
    return extents_[static_cast<std::size_t>(id)];
  }
  const Spelling& spelling(const syntax::Node& set) const {
    return spellings_[spelling_of_[set.value]];
  }
  Spelling spell(const charset::CharSet& set, bool unicode);

 private:
  Extent extent_of(const syntax::Tree& tree, const syntax::Node& node) const;

  scan::Sequences& sequences_;
  std::vector<Spelling> spellings_;
  std::unordered_map<char32_t, std::size_t> singles_;  // They recur from pattern to pattern.
  std::vector<std::size_t> spelling_of_;               // By set of the tree.
  std::vector<Extent> extents_;                        // By node of the tree.
};

}  // namespace brzo::plan
