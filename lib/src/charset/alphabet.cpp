// Cuts the characters into pieces at the ends of every range, then refines a partition of them.
#include "charset/alphabet.hpp"

#include <algorithm>
#include <array>
#include <brzo/error.hpp>
#include <string>

#include "charset/id_table.hpp"
#include "charset/unicode.hpp"
#include "charset/utf8.hpp"

namespace brzo::charset {
namespace {

constexpr std::uint32_t none = ~std::uint32_t{0};

void limit(std::size_t amount, std::size_t most, const char* what) {
  if (amount <= most) return;
  throw Error(Error::Kind::too_large, "this is past the limit of " + std::to_string(most) + " " +
                                          what + "; split the patterns into several lists");
}

}  // namespace

Alphabet::Alphabet(std::span<const CharSet* const> sets, bool unicode) : unicode_(unicode) {
  cut(sets);
  classify(sets);
  name_sets(sets);
  index_blocks();
}

void Alphabet::cut(std::span<const CharSet* const> sets) {
  starts_.push_back(0);
  for (const CharSet* set : sets) {
    for (const Range& range : set->ranges()) {
      starts_.push_back(range.first);
      if (unicode_ || range.last < 0xFF) starts_.push_back(range.last + 1);
    }
  }
  // The ends come in long sorted runs, which a merge sort likes.
  std::ranges::stable_sort(starts_);
  starts_.erase(std::unique(starts_.begin(), starts_.end()), starts_.end());
}

template <class Visit>
void Alphabet::for_each_piece(const CharSet& set, Visit visit) const {
  auto piece = starts_.begin();
  for (const Range& range : set.ranges()) {
    if (*piece != range.first && *++piece != range.first) {
      piece = std::lower_bound(piece, starts_.end(), range.first);
    }
    for (; piece != starts_.end() && *piece <= range.last; ++piece) {
      visit(static_cast<std::size_t>(piece - starts_.begin()));
    }
  }
}

void Alphabet::classify(std::span<const CharSet* const> sets) {
  // Each set moves the pieces that it holds out of their part, into one new part for each old one.
  struct Part {
    const CharSet* split_by = nullptr;
    std::uint32_t into = none;
  };
  std::vector<Part> parts(1);
  std::vector<std::uint32_t> part_of(starts_.size());
  std::size_t work = 0;
  for (const CharSet* set : sets) {
    for_each_piece(*set, [&](std::size_t piece) {
      const std::uint32_t part = part_of[piece];
      if (parts[part].split_by != set) {
        parts[part] = {set, static_cast<std::uint32_t>(parts.size())};
        parts.emplace_back();
      }
      part_of[piece] = parts[part].into;
      ++work;
    });
    limit(work, 16'000'000, "overlaps between classes of characters");
  }
  std::vector<std::uint32_t> number(parts.size(), none);
  classes_.reserve(starts_.size());
  for (std::size_t piece = 0; piece < starts_.size(); ++piece) {
    std::uint32_t& id = number[part_of[piece]];
    if (id == none) id = static_cast<std::uint32_t>(size_++);
    classes_.push_back(static_cast<ClassId>(id));
  }
  limit(size(), 65'000, "distinct characters");
}

void Alphabet::name_sets(std::span<const CharSet* const> sets) {
  words_ = (size() + 63) / 64;
  set_ids_.reserve(sets.size());
  std::vector<ClassId> held;
  for (const CharSet* set : sets) {
    held.clear();
    for_each_piece(*set, [&](std::size_t piece) { held.push_back(classes_[piece]); });
    if (std::ranges::all_of(held, [&](ClassId id) { return id == held[0]; })) {
      set_ids_.push_back(only(held[0]));
      continue;
    }
    const std::size_t first = bits_.size();
    limit(first, 8'000'000, "words for sets of characters");
    set_ids_.push_back(static_cast<SetId>(size() + first / words_));
    bits_.resize(first + words_);
    for (const ClassId id : held) bits_[first + index(id) / 64] |= 1ULL << index(id) % 64;
  }
}

// Covers the characters up to the last cut in the Basic Multilingual Plane, or all of that plane.
void Alphabet::index_blocks() {
  const std::size_t covered = unicode_ && !ascii_only() ? 0x10000 : 0x100;
  blocks_.resize(covered / 64);
  std::vector<std::uint32_t> uniform(size(), none);
  std::size_t piece = 0;
  const auto end_of_piece = [&] { return piece + 1 < starts_.size() ? starts_[piece + 1] : none; };
  for (std::size_t block = 0; block < blocks_.size();) {
    if (end_of_piece() == 64 * block) ++piece;
    const std::size_t whole = std::min<std::size_t>(end_of_piece() / 64, blocks_.size());
    if (whole > block) {
      std::uint32_t& shared = uniform[index(classes_[piece])];
      if (shared == none) {
        shared = static_cast<std::uint32_t>(cells_.size());
        cells_.insert(cells_.end(), 64, classes_[piece]);
      }
      std::fill(blocks_.data() + block, blocks_.data() + whole, shared);
      block = whole;
      continue;
    }
    std::array<ClassId, 64> mixed{};
    for (std::size_t at = 0; at < 64; ++at) {
      if (end_of_piece() == 64 * block + at) ++piece;
      mixed[at] = classes_[piece];
    }
    blocks_[block++] = static_cast<std::uint32_t>(cells_.size());
    cells_.insert(cells_.end(), mixed.begin(), mixed.end());
  }
}

ClassId Alphabet::search(char32_t character) const noexcept {
  const auto after = std::ranges::upper_bound(starts_, character);
  return classes_[static_cast<std::size_t>(after - starts_.begin()) - 1];
}

std::vector<ClassId> Alphabet::classes_in(const CharSet& set) const {
  std::vector<ClassId> result;
  for (const Range& range : set.ranges()) {
    auto piece = std::ranges::upper_bound(starts_, range.first) - 1;
    for (; piece != starts_.end() && *piece <= range.last; ++piece) {
      result.push_back(classes_[static_cast<std::size_t>(piece - starts_.begin())]);
    }
  }
  return result;
}

std::uint64_t Alphabet::fingerprint() const {
  // With other Unicode data, the same classes may belong to other sets.
  std::uint64_t hash = unicode_version();
  for (std::size_t piece = 0; piece < starts_.size(); ++piece) {
    hash = mix(hash + 1, std::uint64_t{starts_[piece]} << 16 | index(classes_[piece]));
  }
  return hash;
}

std::vector<CharSet> Alphabet::members() const {
  std::vector<std::vector<Range>> ranges(size());
  for (std::size_t piece = 0; piece < starts_.size(); ++piece) {
    const char32_t last = piece + 1 < starts_.size() ? starts_[piece + 1] - 1 : invalid;
    ranges[index(classes_[piece])].push_back({starts_[piece], last});
  }
  std::vector<CharSet> sets;
  sets.reserve(size());
  for (const auto& each : ranges) sets.push_back(CharSet(each) & CharSet::all(unicode_));
  return sets;
}

}  // namespace brzo::charset
