// One portable binary that still uses the processor's vector instructions: a hot loop is written once, in
// plain C++, compiled for each level, and picked at run time. The bits that come out are the same.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include "base/text.hpp"

// A sanitized loop gains nothing from vector instructions, so such a build may define this as 0, and compile
// each loop only once.
#if !defined(TCIM_SIMD_LEVELS) && defined(__x86_64__)
#define TCIM_SIMD_LEVELS 1
#endif

namespace tcim {

enum class SimdLevel { Off, Avx2, Avx512 };

inline constexpr std::array<std::string_view, 3> kSimdNames{"off", "avx2", "avx512"};

inline SimdLevel processor_level() {
#if TCIM_SIMD_LEVELS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
    const bool wide = __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512bw");
    return wide ? SimdLevel::Avx512 : SimdLevel::Avx2;
  }
#endif
  return SimdLevel::Off;
}

// The best that the processor has, or less if the environment sets TCIM_SIMD to `off` or `avx2`.
inline SimdLevel simd_level() {
  const char* wish = std::getenv("TCIM_SIMD");
  if (wish == nullptr || *wish == '\0') return processor_level();
  const auto* const name = std::ranges::find(kSimdNames, wish);
  if (name == kSimdNames.end()) refuse("TCIM_SIMD is '{}'; set it to off, avx2 or avx512, or unset it", wish);
  return std::min(processor_level(), static_cast<SimdLevel>(name - kSimdNames.begin()));
}

inline std::string_view simd_name() { return kSimdNames[static_cast<std::size_t>(simd_level())]; }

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
