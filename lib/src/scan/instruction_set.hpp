// The instruction sets that the vector kernels are compiled for, and which this processor has.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "scan/kernels.hpp"

namespace brzo::scan {

enum class InstructionSet : std::uint8_t { portable, ssse3, avx2, avx512, neon };

std::string_view name_of(InstructionSet set);

// Those that can run here, the best last.
std::vector<InstructionSet> available_instruction_sets();
InstructionSet best_instruction_set();

const Kernels& kernels_for(InstructionSet set);

}  // namespace brzo::scan
