// An array of integers to which many threads add, without a copy of it for each.
#pragma once

#include <bit>

#include "base/buffer.hpp"
#include "base/thread_pool.hpp"

namespace tcim {

// Each thread combines its additions in a small direct-mapped cache, so the busy places cost no atomic
// operation and no thread waits for another. What the cache evicts is added atomically. So neither the work
// nor the memory of a thread grows with the array.
template <class T>
class SharedSums {
  struct Slot {
    std::uint32_t owner;  // its place plus 1, or 0 if it is free
    T sum;
  };
  struct Cache {
    Buffer<Slot> slots;
    Buffer<std::uint32_t> used = {};
  };

 public:
  static constexpr std::size_t kMostSlots = std::size_t{1} << 16;
  static constexpr std::size_t kMostBytesPerThread = kMostSlots * (sizeof(Slot) + sizeof(std::uint32_t));

  // It serves one task, which must flush() it at its end.
  class Adder {
   public:
    Adder(T* sums = nullptr, Cache* cache = nullptr)
        : sums_(sums),
          cache_(cache),
          slots_(cache ? cache->slots.data() : nullptr),
          mask_(cache ? cache->slots.size() - 1 : 0) {}

    [[gnu::always_inline]] void operator()(std::uint32_t place, T amount) const {
      if (slots_ == nullptr) return void(sums_[place] += amount);
      Slot& slot = slots_[place & mask_];
      if (slot.owner != place + 1) [[unlikely]] {
        slot.owner == 0 ? cache_->used.push_back(place & mask_) : evict(slot);
        slot.owner = place + 1;
      }
      slot.sum += amount;
    }

    void flush() const {
      if (cache_ == nullptr) return;
      for (const std::uint32_t index : cache_->used) evict(slots_[index]);
      cache_->used.clear();
    }

   private:
    void evict(Slot& slot) const {
      std::atomic_ref(sums_[slot.owner - 1]).fetch_add(slot.sum, std::memory_order_relaxed);
      slot = {};
    }

    T* sums_;
    Cache* cache_;
    Slot* slots_;
    std::size_t mask_;
  };

  // `most_slots` is a power of 2.
  SharedSums(std::span<T> sums, unsigned threads, std::size_t most_slots = kMostSlots)
      : sums_(sums.data()), caches_(threads, [size = std::min(most_slots, std::bit_ceil(sums.size()))] {
          return Cache{Buffer<Slot>(size)};
        }) {}

  // Outside a loop of several threads, it adds straight to the array.
  Adder adder(unsigned thread) {
    const bool is_alone = caches_.threads() == 1 || thread_count() > 1;
    return {sums_, is_alone ? nullptr : &caches_[thread]};
  }

 private:
  T* sums_;
  PerThread<Cache> caches_;
};

}  // namespace tcim
