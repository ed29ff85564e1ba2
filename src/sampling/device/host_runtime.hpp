// What cuda_runtime.cuh offers, on the processor, so that tests can run the GPU's source anywhere. The
// pretended card has TCIM_CARD_BYTES of memory, claims to start in TCIM_CARD_START seconds, and fails after
// TCIM_CARD_STEPS calls of for_each. With TCIM_CARD_ERRS, it overlooks the seeds that a search meets.
#pragma once

#include <atomic>
#include <cstring>
#include <numeric>
#include <thread>

#include "base/environment.hpp"
#include "sampling/device/card.hpp"

#define TCIM_ON_CARD

namespace tcim::runtime {

inline std::string description() { return "the GPU's code for the processor"; }
inline double start_seconds() {
  return static_cast<double>(number_in_environment("TCIM_CARD_START").value_or(1));
}
inline int count_cards() { return 1; }
inline void use_card(int /*card*/) {}
inline std::string card_name(int /*card*/) { return "host"; }

inline std::uint64_t free_bytes() {
  return number_in_environment("TCIM_CARD_BYTES").value_or(std::uint64_t{64} << 20);
}

// A card's new memory holds anything.
inline std::shared_ptr<void> allocate(std::size_t bytes) {
  static std::atomic<std::uint64_t> used = 0;
  if (used + bytes > free_bytes()) throw CardError("the GPU is out of memory");
  used += bytes;
  return {std::memset(new std::byte[bytes], 0xA5, bytes), [bytes](void* start) {
            used -= bytes;
            delete[] static_cast<std::byte*>(start);
          }};
}

inline void copy(void* to, const void* from, std::size_t bytes) {
  if (bytes > 0) std::memcpy(to, from, bytes);
}

inline void fill(void* to, int byte, std::size_t bytes) { std::memset(to, byte, bytes); }

// It goes backwards in some calls, as no step may count on an order. Two threads take turns in a long one, so
// that the thread sanitizer sees any race between steps.
template <class Step>
void for_each(std::uint64_t count, const Step& step) {
  static const std::uint64_t most = number_in_environment("TCIM_CARD_STEPS").value_or(UINT64_MAX);
  static std::atomic<std::uint64_t> calls = 0;
  const std::uint64_t call = calls++;
  if (call >= most) throw CardError("the GPU has failed: it was told to");
  const std::uint64_t threads = count < 4096 ? 1 : 2;
  const auto run = [&](std::uint64_t first) {
    for (std::uint64_t i = first; i < count; i += threads) step(call % 3 == 0 ? i : count - 1 - i);
  };
  const std::jthread second = threads > 1 ? std::jthread(run, 1) : std::jthread();
  run(0);
}

struct ExclusiveScan {
  explicit ExclusiveScan(std::uint32_t /*most*/) {}
  void operator()(std::uint64_t* values, std::uint32_t count) const {
    std::exclusive_scan(values, values + count, values, std::uint64_t{0});
  }
};

// Like a card's, these order nothing else.
inline constexpr std::memory_order kRelaxed = std::memory_order_relaxed;

template <class T>
T load(T& value) {
  return std::atomic_ref(value).load(kRelaxed);
}

inline std::uint32_t add(std::uint32_t& sum, std::uint32_t more) {
  return std::atomic_ref(sum).fetch_add(more, kRelaxed);
}
inline void set_bits(std::uint32_t& word, std::uint32_t bits) {
  std::atomic_ref(word).fetch_or(bits, kRelaxed);
}
inline std::uint64_t swap_if(std::uint64_t& value, std::uint64_t expected, std::uint64_t other) {
  std::atomic_ref(value).compare_exchange_strong(expected, other, kRelaxed);
  return expected;
}
inline void lower(std::uint64_t& value, std::uint64_t to) {
  static const bool errs = number_in_environment("TCIM_CARD_ERRS").has_value();
  for (std::uint64_t seen = load(value); seen > to && !errs; seen = load(value)) swap_if(value, seen, to);
}

}  // namespace tcim::runtime
