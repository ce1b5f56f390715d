// Asks the processor which of the compiled kernels it can run.
#include "scan/instruction_set.hpp"

#include <array>

// The build defines this only for compilers that have the extensions of GCC.
#if defined(BRZO_X86_KERNELS)
#include <cpuid.h>
#endif

namespace brzo::scan {

extern const Kernels portable_kernels, ssse3_kernels, avx2_kernels, avx512_kernels, neon_kernels;

namespace {

constexpr std::array<std::string_view, 5> names{"portable", "ssse3", "avx2", "avx512", "neon"};

#if defined(BRZO_X86_KERNELS)
// Clang 16's __builtin_cpu_supports does not know this feature.
bool has_f16c() {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  return __get_cpuid(1, &eax, &ebx, &ecx, &edx) != 0 && (ecx & bit_F16C) != 0;
}

struct X86Sets {
  bool ssse3, avx2, avx512;
};

// The three macros come from the build, and list the features that each set was compiled with. So
// a feature that is not asked for here is an error at compile time.
X86Sets ask_processor() {
  __builtin_cpu_init();
  const bool sse3 = __builtin_cpu_supports("sse3");
  const bool ssse3 = __builtin_cpu_supports("ssse3");
  const bool sse4_1 = __builtin_cpu_supports("sse4.1");
  const bool sse4_2 = __builtin_cpu_supports("sse4.2");
  const bool popcnt = __builtin_cpu_supports("popcnt");
  const bool avx = __builtin_cpu_supports("avx");
  const bool avx2 = __builtin_cpu_supports("avx2");
  const bool bmi = __builtin_cpu_supports("bmi");
  const bool bmi2 = __builtin_cpu_supports("bmi2");
  const bool fma = __builtin_cpu_supports("fma");
  const bool f16c = has_f16c();
  const bool avx512f = __builtin_cpu_supports("avx512f");
  const bool avx512cd = __builtin_cpu_supports("avx512cd");
  const bool avx512bw = __builtin_cpu_supports("avx512bw");
  const bool avx512dq = __builtin_cpu_supports("avx512dq");
  const bool avx512vl = __builtin_cpu_supports("avx512vl");
  const auto all = [](auto... features) { return (features && ...); };
  return {all(BRZO_SSSE3_FEATURES), all(BRZO_AVX2_FEATURES), all(BRZO_AVX512_FEATURES)};
}
#endif

// Null if the set cannot run here.
const Kernels* usable(InstructionSet set) {
#if defined(BRZO_X86_KERNELS)
  static const X86Sets runs = ask_processor();  // Asking is slow in a virtual machine.
  if (set == InstructionSet::ssse3 && runs.ssse3) return &ssse3_kernels;
  if (set == InstructionSet::avx2 && runs.avx2) return &avx2_kernels;
  if (set == InstructionSet::avx512 && runs.avx512) return &avx512_kernels;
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
