// Counter-based randomness: SplitMix64 (Steele, Lea and Flood, OOPSLA 2014), read at any position. Any
// output serves as the key of a further sequence, so draws nest as seed and question, stream, sample, node,
// edge, and no draw depends on the order of the work.
#pragma once

#include <bit>
#include <cstdint>

namespace tcim {

inline constexpr std::uint64_t kGoldenGamma = 0x9E3779B97F4A7C15;

constexpr std::uint64_t mix64(std::uint64_t state) {
  state = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
  state = (state ^ (state >> 27)) * 0x94D049BB133111EB;
  return state ^ (state >> 31);
}

// The generator's state at `position` of the sequence `key`; mix64 turns it into the output.
constexpr std::uint64_t state_at(std::uint64_t key, std::uint64_t position) {
  return key + (position + 1) * kGoldenGamma;
}

constexpr std::uint64_t random_at(std::uint64_t key, std::uint64_t position) {
  return mix64(state_at(key, position));
}

// Independent uses of one seed. The numbers are part of what a stored sample means: never change one.
enum class Stream : std::uint64_t {
  Estimate = 0,    // EstimateLB
  Refine = 1,      // RefineLB
  Select = 2,      // NodeSelection, and the pool that picks the seeds in certified stopping
  Validate = 3,    // the pool that checks them
  Generate = 4,    // tcim generate
  Simulate = 5,    // forward simulations that score a seed set
  MonteCarlo = 6,  // forward simulations on which a baseline picks
  Pilot = 7,       // the samples on which sentinels are picked
  Split = 8,       // those that split their gain among them
  Scoring = 9,     // those that score a seed set where it cannot be simulated forwards
  Compare = 10,    // those that score the contenders of a comparison
  Shuffle = 11,    // the order of the heuristic `random`
  Export = 12,     // the samples that a caller gets
  Shares = 13,     // those that measure the shares of groups and scenarios
};

// `question` is the fingerprint of what is asked, or 0.
constexpr std::uint64_t stream_key(std::uint64_t seed, std::uint64_t question, Stream stream) {
  return random_at(mix64(seed) ^ question, static_cast<std::uint64_t>(stream));
}

// Uniform in [0, bound).
constexpr std::uint64_t random_below(std::uint64_t random, std::uint64_t bound) {
  return static_cast<std::uint64_t>((static_cast<__uint128_t>(random) * bound) >> 64);
}

// Uniform in (0, 1]. Made from bits because not every vector unit converts 64-bit integers.
constexpr double random_fraction(std::uint64_t random) {
  return 2 - std::bit_cast<double>((random >> 12) | std::bit_cast<std::uint64_t>(1.0));
}

}  // namespace tcim
