// One portable binary that still uses the processor's vector instructions: a hot loop is written once, in
// plain C++, compiled for each level, and picked at run time. The bits that come out are the same.
#pragma once

#include <string_view>

// A sanitized loop gains nothing from vector instructions, so such a build may define this as 0, and compile
// each loop only once.
#if !defined(TCIM_SIMD_LEVELS) && defined(__x86_64__)
#define TCIM_SIMD_LEVELS 1
#endif

namespace tcim {

enum class SimdLevel { Off, Avx2, Avx512 };

// The best that the processor has, or less if the environment sets TCIM_SIMD to `off` or `avx2`.
SimdLevel simd_level();
std::string_view simd_name();

#if TCIM_SIMD_LEVELS
template <class Work>
[[gnu::flatten, gnu::target("avx2,bmi,bmi2,popcnt")]] auto run_with_avx2(const Work& work) {
  return work();
}

template <class Work>
[[gnu::flatten, gnu::target("avx512f,avx512dq,avx512vl,avx512bw,bmi,bmi2,popcnt")]] auto run_with_avx512(
    const Work& work) {
  return work();
}
#endif

// Runs `work`, with all that it calls inline compiled for simd_level().
template <class Work>
auto with_simd(const Work& work) {
#if TCIM_SIMD_LEVELS
  static const SimdLevel level = simd_level();
  if (level == SimdLevel::Avx512) return run_with_avx512(work);
  if (level == SimdLevel::Avx2) return run_with_avx2(work);
#endif
  return work();
}

}  // namespace tcim
