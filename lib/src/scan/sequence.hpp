// Short sequences of sets of bytes, which prefilters look for.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "charset/byte_set.hpp"
#include "scan/kernels.hpp"

namespace brzo::scan {

using charset::ByteSet;
using charset::chance_of;

struct Sequence {
  std::array<std::uint16_t, max_sequence> sets{};  // Numbers in Sequences::sets.
  std::uint8_t length = 0;
  std::uint32_t pattern = 0;
};

struct Sequences {
  std::vector<ByteSet> sets;
  std::vector<double> chances;  // Of each set.
  std::vector<Sequence> list;

  // Past a sequence's end, any byte may lie.
  const ByteSet& bytes_at(const Sequence& sequence, std::size_t offset) const {
    static const ByteSet any = ByteSet::all();
    return offset < sequence.length ? sets[sequence.sets[offset]] : any;
  }
};

// The first bytes of each string. If it `folds`, an ASCII letter stands for both its cases.
Sequences sequences_of(std::span<const std::string_view> strings, bool folds);

}  // namespace brzo::scan
