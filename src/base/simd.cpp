#include "base/simd.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "base/text.hpp"

namespace tcim {
namespace {

constexpr std::array<std::string_view, 3> kNames{"off", "avx2", "avx512"};

SimdLevel processor_level() {
#if TCIM_SIMD_LEVELS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
    const bool wide = __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512bw");
    return wide ? SimdLevel::Avx512 : SimdLevel::Avx2;
  }
#endif
  return SimdLevel::Off;
}

}  // namespace

SimdLevel simd_level() {
  const char* wish = std::getenv("TCIM_SIMD");
  if (wish == nullptr || *wish == '\0') return processor_level();
  const auto* const name = std::ranges::find(kNames, wish);
  if (name == kNames.end()) refuse("TCIM_SIMD is '{}'; set it to off, avx2 or avx512, or unset it", wish);
  return std::min(processor_level(), static_cast<SimdLevel>(name - kNames.begin()));
}

std::string_view simd_name() { return kNames[static_cast<std::size_t>(simd_level())]; }

}  // namespace tcim
