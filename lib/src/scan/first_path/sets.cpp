// Making sets, and reading the characters beyond ASCII for the kernels.
#include "scan/first_path/sets.hpp"

#include <bit>

#include "charset/utf8.hpp"

namespace brzo::scan::first_path {
namespace {

Set set_of(const Bytes& bytes, const WideSet* wide) {
  Set set{};
  std::ranges::copy(bytes.words, set.bits);
  for (unsigned word = 0; word < 2; ++word) {
    for (std::uint64_t left = bytes.words[word]; left != 0; left &= left - 1) {
      const unsigned byte = 64 * word + static_cast<unsigned>(std::countr_zero(left));
      set.ascii[byte % 16] |= static_cast<std::uint8_t>(1U << byte / 16);
    }
  }
  set.high_members = bytes.meets(Bytes::high()) ? ~std::uint64_t{0} : 0;
  set.high_exits = (~bytes).meets(Bytes::high()) ? ~std::uint64_t{0} : 0;
  set.wide = wide;
  set.has_every_byte = (bytes | Bytes::only(edge)) == Bytes::all();
  return set;
}

bool has_byte(const Set& set, unsigned byte) { return (set.bits[byte / 64] >> byte % 64 & 1) != 0; }

bool has(const Set& set, char32_t character) {
  if (set.wide == nullptr || character < 0x80) return has_byte(set, character);
  return set.wide->alphabet->contains(set.wide->id, set.wide->alphabet->class_of(character));
}

}  // namespace

Bytes& Bytes::add(unsigned first, unsigned last) {
  for (unsigned word = first / 64; word <= last / 64; ++word) {
    words[word] |= ~std::uint64_t{0} << (word == first / 64 ? first % 64 : 0) &
                   ~std::uint64_t{0} >> (word == last / 64 ? 63 - last % 64 : 0);
  }
  return *this;
}

Bytes first_bytes(const charset::CharSet& set, bool unicode) {
  Bytes bytes;
  char32_t known_to = 0;  // Many ranges share a first byte.
  for (const auto [first, last] : set.ranges()) {
    if (!unicode || first < 0x80) bytes.add(first, unicode ? std::min<char32_t>(last, 0x7F) : last);
    if (!unicode || last < 0x80 || last <= known_to) continue;
    bytes.add(charset::encoded_byte(std::max<char32_t>(first, 0x80), 0),
              charset::encoded_byte(last, 0));
    known_to = last | ((1U << 6 * (charset::encoded_length(last) - 1)) - 1);
  }
  return bytes;
}

Bytes bytes_of(const Set& set) { return {std::to_array(set.bits)}; }

const Set* Sets::of(const Bytes& bytes) {
  std::uint64_t hash = 0;
  for (const std::uint64_t word : bytes.words) hash = charset::mix(hash, word);
  const auto equal = [&](std::uint32_t id) { return bytes_of(sets_[id]) == bytes; };
  return &sets_[ids_.intern(hash, equal, [&] {
    sets_.push_back(set_of(bytes, nullptr));
    return static_cast<std::uint32_t>(sets_.size() - 1);
  })];
}

const Set* Sets::of(const charset::CharSet& characters, charset::SetId id) {
  const Bytes bytes = first_bytes(characters, alphabet_.unicode());
  if (!alphabet_.unicode() || !bytes.meets(Bytes::high())) return of(bytes);
  wide_.push_back(std::make_unique<WideSet>(WideSet{&alphabet_, id}));
  Set& set = sets_.emplace_back(set_of(bytes, wide_.back().get()));
  // The block of ED is never whole, as no set holds a surrogate.
  for (const auto [first, last] : characters.ranges()) {
    if (first > 0xFFFF) break;
    const auto add_blocks = [&, from = first, to = last](char32_t begin, char32_t end,
                                                         char32_t size) {
      for (char32_t at = std::max<char32_t>(begin, (from + size - 1) / size * size);
           at < end && at + size - 1 <= to; at += size) {
        const unsigned lead = charset::encoded_byte(at, 0);
        set.leads[lead % 16] |= static_cast<std::uint8_t>(1U << (lead / 16 - 8));
      }
    };
    add_blocks(0x80, 0x800, 0x40);
    add_blocks(0x1000, 0x10000, 0x1000);
  }
  return &set;
}

Passed pass_wide(const Set& set, const Set* stops, const Walk& walk, std::size_t from,
                 std::size_t most) noexcept {
  const std::uint8_t* const end = walk.text + walk.size;
  const std::uint8_t* at = walk.text + from;
  std::size_t count = 0;
  while (at < end && count < most && (count == 0 || *at >= 0x80) &&
         (stops == nullptr || !has_byte(*stops, *at))) {
    const charset::Decoded unit =
        set.wide != nullptr ? charset::decode(at, end) : charset::Decoded{*at, 1};
    if (!has(set, unit.character)) break;
    at += unit.length;
    ++count;
  }
  return {static_cast<std::size_t>(at - walk.text), count};
}

bool has_before(const Set& set, const Walk& walk, std::size_t at) noexcept {
  return has(set, charset::decode_before(walk.text, walk.text + at).character);
}

std::size_t go_back(const Walk& walk, std::size_t at, std::size_t characters) noexcept {
  for (; characters > 0; --characters) {
    if (at == 0) return walk.size + 1;
    const charset::Decoded unit = charset::decode_before(walk.text, walk.text + at);
    if (unit.character == charset::invalid) return walk.size + 1;
    at -= unit.length;
  }
  return at;
}

bool is_boundary(const Walk& walk, std::size_t at) noexcept {
  return charset::unit_start(walk.text, walk.text + at, walk.text + walk.size) == walk.text + at;
}

}  // namespace brzo::scan::first_path
