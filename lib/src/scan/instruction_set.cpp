// Asks the processor which of the compiled kernels it can run.
#include "scan/instruction_set.hpp"

#include <array>

namespace brzo::scan {

extern const Kernels portable_kernels, ssse3_kernels, avx2_kernels, avx512_kernels, neon_kernels;

namespace {

constexpr std::array<std::string_view, 5> names{"portable", "ssse3", "avx2", "avx512", "neon"};

// Null if the set cannot run here.
const Kernels* usable(InstructionSet set) {
#if defined(BRZO_X86_KERNELS)
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  if (set == InstructionSet::ssse3 && __builtin_cpu_supports("ssse3")) return &ssse3_kernels;
  if (set == InstructionSet::avx2 && avx2) return &avx2_kernels;
  if (set == InstructionSet::avx512 && avx512) return &avx512_kernels;
#elif defined(BRZO_ARM_KERNELS)
  if (set == InstructionSet::neon) return &neon_kernels;
#endif
  return set == InstructionSet::portable ? &portable_kernels : nullptr;
}

}  // namespace

std::string_view name_of(InstructionSet set) { return names[static_cast<std::size_t>(set)]; }

std::vector<InstructionSet> available_instruction_sets() {
  std::vector<InstructionSet> sets;
  for (std::size_t number = 0; number < names.size(); ++number) {
    const auto set = static_cast<InstructionSet>(number);
    if (usable(set) != nullptr) sets.push_back(set);
  }
  return sets;
}

InstructionSet best_instruction_set() {
  static const InstructionSet best = available_instruction_sets().back();
  return best;
}

const Kernels& kernels_for(InstructionSet set) {
  const Kernels* const kernels = usable(set);
  return kernels != nullptr ? *kernels : portable_kernels;
}

}  // namespace brzo::scan
