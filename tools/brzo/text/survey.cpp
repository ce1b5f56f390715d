// Loops over the compiler's own vector types, as wide as the processor allows.
#include "text/survey.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace brzo::command {
namespace {
using Byte = std::uint8_t;

constexpr std::size_t chunk = 2048;
constexpr std::size_t look_back = 3;
// The survey is the first to touch a mapped file, and the processor does not look past a page.
constexpr std::size_t prefetch_distance = 1024;

template <class Lane, std::size_t Width>
struct VectorOf {
  using Type [[gnu::vector_size(Width)]] = Lane;
};

// Vectors go by reference, since how they are passed by value depends on the instruction set.
template <std::size_t Width>
struct Lanes {
  using Vector = typename VectorOf<Byte, Width>::Type;
  using Mask = typename VectorOf<std::int8_t, Width>::Type;

  static void load(Vector& vector, const char* bytes) { std::memcpy(&vector, bytes, Width); }

  static void keep_least(Vector& least, const Vector& other) {
    least = other < least ? other : least;
  }

  static void keep_greatest(Vector& greatest, const Vector& other) {
    greatest = other > greatest ? other : greatest;
  }

  static bool any(const Mask& mask) {
    std::array<std::uint64_t, (Width + 7) / 8> words{};
    std::memcpy(words.data(), &mask, Width);
    std::uint64_t all = 0;
    for (const std::uint64_t word : words) all |= word;
    return all != 0;
  }

  // Whether UTF-8 forbids any of the bytes after the three that stand before it.
  static bool any_misplaced(const char* bytes, std::size_t size) {
    Mask found{};
    for (const char* at = bytes; at != bytes + size; at += Width) {
      Vector byte, back1, back2, back3;
      load(byte, at), load(back1, at - 1), load(back2, at - 2), load(back3, at - 3);
      const Mask expected = (back1 >= 0xC0) | (back2 >= 0xE0) | (back3 >= 0xF0);
      const Mask continuation = (byte & 0xC0) == 0x80;
      const Mask never = (byte >= 0xF5) | ((byte & 0xFE) == 0xC0);
      // E0 and F0 rule out overlong forms, ED surrogates, and F4 what lies past U+10FFFF.
      const Mask three_bytes = byte >= 0xA0 ? back1 == 0xED : back1 == 0xE0;
      const Mask four_bytes = byte >= 0x90 ? back1 == 0xF4 : back1 == 0xF0;
      found |= (expected ^ continuation) | never | three_bytes | four_bytes;
    }
    return any(found);
  }

  // The same where no byte is above DF, as in Latin, Greek, Cyrillic or Arabic text. There a
  // continuation byte must follow just the bytes from C0 up, and C0 and C1 are overlong.
  static bool any_misplaced_in_pairs(const char* bytes, std::size_t size) {
    Mask found{};
    for (const char* at = bytes; at != bytes + size; at += Width) {
      Vector byte, back1;
      load(byte, at), load(back1, at - 1);
      found |= (((back1 & 0xC0) == 0xC0) ^ ((byte & 0xC0) == 0x80)) | ((byte & 0xFE) == 0xC0);
    }
    return any(found);
  }

  // Records whether a chunk has a NUL or a CR, and says whether it breaks UTF-8.
  template <bool CheckUtf8>
  static bool survey(const char* bytes, Survey& result) {
    Vector least = ~Vector{};  // A lane falls to 0 at a NUL or a CR.
    Vector greatest;
    load(greatest, bytes - look_back);
    for (const char* at = bytes; at != bytes + chunk; at += 2 * Width) {
      Vector one, two;
      load(one, at), load(two, at + Width);
      __builtin_prefetch(at + prefetch_distance);
      if (CheckUtf8) keep_greatest(greatest, one), keep_greatest(greatest, two);
      keep_least(one, one ^ '\r'), keep_least(two, two ^ '\r');
      keep_least(one, two), keep_least(least, one);
    }
    if (any(least == 0)) {
      result.has_nul = result.has_nul || std::memchr(bytes, '\0', chunk) != nullptr;
      result.has_return = result.has_return || std::memchr(bytes, '\r', chunk) != nullptr;
    }
    if (!CheckUtf8 || !any(greatest >= 0x80)) return false;
    return any(greatest >= 0xE0) ? any_misplaced(bytes, chunk)
                                 : any_misplaced_in_pairs(bytes, chunk);
  }

  // Each lane counts its own bytes, and is added to the total before it can overflow.
  static std::size_t count(std::string_view text, char byte) {
    const Vector wanted = Vector{} + static_cast<Byte>(byte);
    std::size_t total = 0;
    while (text.size() >= 2 * Width) {
      const std::size_t size = std::min<std::size_t>(text.size() / (2 * Width), 127) * 2 * Width;
      Vector counts{};
      for (const char* at = text.data(); at != text.data() + size; at += 2 * Width) {
        Vector one, two;
        load(one, at), load(two, at + Width);
        counts -= reinterpret_cast<Vector>((one == wanted) + (two == wanted));
      }
      std::uint16_t sum = 0;
      for (std::size_t lane = 0; lane < Width; ++lane) sum += counts[lane];
      total += sum;
      text.remove_prefix(size);
    }
    return total + static_cast<std::size_t>(std::ranges::count(text, byte));
  }
};

#ifdef __x86_64__
template <class Job>
[[gnu::target("avx2"), gnu::flatten]] auto with_avx2(Job job) {
  return job(Lanes<32>{});
}
#endif

template <class Job>
auto with_widest_lanes(Job job) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return with_avx2(job);
#endif
  return job(Lanes<16>{});
}

// Copies `size` bytes from `from` on, and the three before. Spaces stand for what the text lacks.
void copy_padded(std::string_view text, std::size_t from, std::size_t size, char* into) {
  const std::size_t before = std::min(from, look_back);
  std::memset(into, ' ', look_back + size);
  text.copy(into + look_back - before, before + size, from - before);
}

bool is_misplaced(std::string_view text, std::size_t at) {
  std::array<char, look_back + 1> window;
  copy_padded(text, at, 1, window.data());
  return Lanes<1>::any_misplaced(&window.back(), 1);
}

}  // namespace

Survey survey(std::string_view text, bool check_utf8) {
  return with_widest_lanes([&](auto lanes) {
    Survey result;
    std::array<char, look_back + chunk> edge;
    // The second chunk overlaps the first a little, so that from there on every load is aligned.
    const std::size_t overlap = reinterpret_cast<std::uintptr_t>(text.data()) % cache_line;
    for (std::size_t from = 0; from < text.size(); from += from == 0 ? chunk - overlap : chunk) {
      const char* bytes = text.data() + from;
      if (from == 0 || text.size() - from < chunk) {
        copy_padded(text, from, chunk, edge.data());
        bytes = edge.data() + look_back;
      }
      const bool invalid = check_utf8 && !result.invalid
                               ? lanes.template survey<true>(bytes, result)
                               : lanes.template survey<false>(bytes, result);
      if (!invalid) continue;
      result.invalid = from;
      while (!is_misplaced(text, *result.invalid)) ++*result.invalid;
    }
    return result;
  });
}

std::size_t count_byte(std::string_view text, char byte) {
  return with_widest_lanes([=](auto lanes) { return lanes.count(text, byte); });
}

std::size_t after_last(std::string_view text, char byte) {
#ifdef __GLIBC__
  const auto* const last = static_cast<const char*>(memrchr(text.data(), byte, text.size()));
  return last == nullptr ? 0 : static_cast<std::size_t>(last - text.data()) + 1;
#else
  return text.rfind(byte) + 1;  // npos + 1 is 0.
#endif
}

std::size_t character_size(std::string_view text) {
  const auto size = static_cast<std::size_t>(std::countl_one(static_cast<Byte>(text[0])));
  if (size == 0) return 1;
  if (size > text.size()) return 0;
  for (std::size_t at = 0; at < size; ++at) {
    if (is_misplaced(text, at)) return 0;
  }
  return size;
}

}  // namespace brzo::command
