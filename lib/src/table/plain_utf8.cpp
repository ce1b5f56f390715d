// From a DFA over code points to one over bytes.
//
// `[éя]x` steps over `é`, which is C3 A9, and over `я`, which is D1 8F. Each gets an *inner* state,
// after its first byte. An inner state is no more than its targets for the 64 continuation bytes,
// so two with the same targets are made one. No inner state acts like an old one, since only inner
// ones take a continuation byte. So a minimal DFA stays minimal.
#include <algorithm>
#include <brzo/error.hpp>
#include <map>

#include "table/plain.hpp"

namespace brzo::table {
namespace {
constexpr std::uint32_t none = Plain::none;
using Targets = std::array<std::uint32_t, 64>;

// The code points that start with some bytes, by their classes. This is the same for all states.
struct Block {
  unsigned bytes_left;
  std::vector<std::uint32_t>
      classes;                 // With `none` for no class, and for bytes that are not UTF-8.
  std::vector<Block> parts{};  // By the next byte, unless there is but one class.
};

class Blocks {
 public:
  explicit Blocks(const Plain& plain) {
    for (std::uint32_t id = 0; id < plain.classes.size(); ++id) {
      for (const charset::Range& range : plain.classes[id].ranges()) {
        runs_[range.first] = id;
        runs_.try_emplace(range.last + 1, none);
      }
    }
  }

  Block after_first(unsigned byte) const {
    if (byte < 0x80) return block(byte, 0, 0);
    if (byte < 0xC0 || byte >= 0xF8) return {0, {none}};
    if (byte < 0xE0) return block((byte & 0x1F) << 6, 1, 0x80);
    return byte < 0xF0 ? block((byte & 0xF) << 12, 2, 0x800) : block((byte & 7) << 18, 3, 0x10000);
  }

 private:
  // A code point under `least` has a shorter encoding, and so none here.
  Block block(char32_t first, unsigned bytes_left, char32_t least) const {
    const char32_t end = first + (char32_t{1} << 6 * bytes_left);
    Block own{bytes_left, {}};
    if (first < least) own.classes.push_back(none);
    for (auto run = std::prev(runs_.upper_bound(std::max(first, least)));
         least < end && run != runs_.end() && run->first < end; ++run)
      own.classes.push_back(run->second);
    std::ranges::sort(own.classes);
    own.classes.erase(std::unique(own.classes.begin(), own.classes.end()), own.classes.end());
    for (char32_t next = 0; own.classes.size() > 1 && next < 64; ++next)
      own.parts.push_back(block(first + (next << 6 * (bytes_left - 1)), bytes_left - 1, least));
    return own;
  }

  std::map<char32_t, std::uint32_t> runs_{{0, none}};  // Each key starts a run of one class.
};

class InnerStates {
 public:
  explicit InnerStates(std::size_t old_states) : first_(static_cast<std::uint32_t>(old_states)) {}

  // Where the bytes before a block lead, from a state that has these targets by class.
  std::uint32_t enter(const Block& block, std::span<const std::uint32_t> by_class) {
    const auto target = [&](std::uint32_t id) { return id == none ? none : by_class[id]; };
    Targets targets{};
    std::uint32_t state = target(block.classes[0]);
    if (std::ranges::any_of(block.classes, [&](std::uint32_t id) { return target(id) != state; })) {
      for (std::size_t next = 0; next < 64; ++next)
        targets[next] = enter(block.parts[next], by_class);
      return first_ + all_.intern(targets);
    }
    for (unsigned left = block.bytes_left; left > 0 && state != none; --left)
      state = before_any(state);
    return state;
  }

  const charset::ListTable& all() const { return all_; }

 private:
  // The state from which every continuation byte leads to `state`.
  std::uint32_t before_any(std::uint32_t state) {
    before_any_.resize(first_ + all_.size(), none);
    if (before_any_[state] == none) {
      Targets targets{};
      targets.fill(state);
      before_any_[state] = first_ + all_.intern(targets);
    }
    return before_any_[state];
  }

  std::uint32_t first_;
  charset::ListTable all_;
  std::vector<std::uint32_t> before_any_;
};

}  // namespace

Plain over_utf8(const Plain& plain, std::size_t table_bytes) {
  // Neighbouring bytes that must act alike share a column, to keep the table small.
  const Blocks blocks(plain);
  Plain bytes{{}, plain.states, {}};
  std::vector<Block> firsts;
  for (unsigned byte = 0; byte < 256; ++byte) {
    Block block = blocks.after_first(byte);
    const bool is_alike = byte > 0 && (byte < 0x80 || byte > 0xC0) && block.parts.empty() &&
                          block.classes == firsts.back().classes &&
                          block.bytes_left == firsts.back().bytes_left;
    if (!is_alike) {
      firsts.push_back(std::move(block));
      bytes.classes.emplace_back();
    }
    bytes.classes.back() = bytes.classes.back() | charset::CharSet(byte);
  }

  InnerStates inner(plain.states.size());
  for (std::size_t state = 0; state < plain.states.size(); ++state) {
    for (const Block& block : firsts)
      bytes.next.push_back(inner.enter(block, plain.targets(state)));
    if (4 * (bytes.next.size() + inner.all().size() * firsts.size()) > table_bytes)
      throw Error(Error::Kind::too_large,
                  "the table over bytes is past the limit that table_bytes sets");
  }
  for (std::size_t state = 0; state < inner.all().size(); ++state) {
    bytes.states.emplace_back();
    for (const charset::CharSet& each : bytes.classes) {
      const char32_t byte = each.ranges()[0].first;
      bytes.next.push_back(byte >= 0x80 && byte < 0xC0 ? inner.all()[state][byte - 0x80] : none);
    }
  }
  return canonical(bytes, 0);
}

}  // namespace brzo::table
