// The few operations that the search needs of a GPU. host_runtime.hpp has the same for the processor.
#pragma once

#include <cub/device/device_scan.cuh>

#include "sampling/device/card.hpp"

#define TCIM_ON_CARD __device__

namespace tcim::runtime {

inline std::string description() {
  return "CUDA " + std::to_string(CUDART_VERSION / 1000) + '.' + std::to_string(CUDART_VERSION % 1000 / 10);
}

inline void check(cudaError_t status) {
  if (status == cudaSuccess) return;
  cudaGetLastError();  // A program that uses CUDA itself must not find our error.
  if (status == cudaErrorInsufficientDriver)
    throw CardError("this machine has no NVIDIA driver, or one that is older than " + description());
  if (status == cudaErrorNoDevice) throw CardError("no GPU is visible to this process");
  if (status == cudaErrorMemoryAllocation) throw CardError("the GPU is out of memory");
  if (status == cudaErrorInitializationError)
    throw CardError("CUDA cannot start, as in a child that was forked after its use");
  throw CardError(std::string("the GPU has failed: ") + cudaGetErrorString(status));
}

inline double start_seconds() { return 0.6; }

inline int count_cards() {
  int cards = 0;
  check(cudaGetDeviceCount(&cards));
  return cards;
}

// Each thread calls it before anything below. Its operations then run in order, on a stream of its own.
inline void use_card(int card) { check(cudaSetDevice(card)); }

inline std::string card_name(int card) {
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, card));
  return properties.name;
}

inline std::uint64_t free_bytes() {
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total));
  return free;
}

inline std::shared_ptr<void> allocate(std::size_t bytes) {
  void* start = nullptr;
  check(cudaMalloc(&start, bytes));
  return {start, cudaFree};
}

// In either direction. It waits for all earlier operations.
inline void copy(void* to, const void* from, std::size_t bytes) {
  check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDefault, cudaStreamPerThread));
  check(cudaStreamSynchronize(cudaStreamPerThread));
}

inline void fill(void* to, int byte, std::size_t bytes) {
  check(cudaMemsetAsync(to, byte, bytes, cudaStreamPerThread));
}

template <class Step>
__global__ void run_steps(std::uint64_t count, Step step) {
  const std::uint64_t stride = std::uint64_t{gridDim.x} * blockDim.x;
  for (std::uint64_t i = std::uint64_t{blockIdx.x} * blockDim.x + threadIdx.x; i < count; i += stride)
    step(i);
}

// Calls step(i) for each i below `count`, in any order and many at once.
template <class Step>
void for_each(std::uint64_t count, const Step& step) {
  constexpr std::uint64_t kThreads = 256;
  const auto blocks = static_cast<unsigned>(std::min<std::uint64_t>(count / kThreads + 1, 1 << 20));
  run_steps<<<blocks, kThreads, 0, cudaStreamPerThread>>>(count, step);
  check(cudaGetLastError());
}

// Replaces each value by the sum of those before it.
class ExclusiveScan {
 public:
  explicit ExclusiveScan(std::uint32_t most) {
    check(cub::DeviceScan::ExclusiveSum(nullptr, bytes_, static_cast<std::uint64_t*>(nullptr), most));
    scratch_ = allocate(bytes_);
  }

  void operator()(std::uint64_t* values, std::uint32_t count) {
    std::size_t bytes = bytes_;
    check(cub::DeviceScan::ExclusiveSum(scratch_.get(), bytes, values, count, cudaStreamPerThread));
  }

 private:
  std::size_t bytes_ = 0;
  std::shared_ptr<void> scratch_;
};

// These are atomic, and those that return a value give the one before.
using Wide = unsigned long long;
__device__ inline std::uint32_t add(std::uint32_t& sum, std::uint32_t more) { return atomicAdd(&sum, more); }
__device__ inline void set_bits(std::uint32_t& word, std::uint32_t bits) { atomicOr(&word, bits); }
__device__ inline void lower(std::uint64_t& value, std::uint64_t to) {
  atomicMin(reinterpret_cast<Wide*>(&value), to);
}
__device__ inline std::uint64_t swap_if(std::uint64_t& value, std::uint64_t expected, std::uint64_t other) {
  return atomicCAS(reinterpret_cast<Wide*>(&value), expected, other);
}

// Reads what other steps may be changing.
template <class T>
__device__ T load(const T& value) {
  return *static_cast<const volatile T*>(&value);
}

}  // namespace tcim::runtime
