#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>

#include "cluster/machine_memory.hpp"

namespace tcim {

// Work stealing over a range: each index goes to exactly one rank. A rank that has finished its own share
// takes from the others of its machine, since cores differ in speed. All ranks construct it together.
class SharedWork {
 public:
  SharedWork(const Call& call, IndexRange all);

  // Takes up to `most` indices, or none if all are gone. Several threads may call it at once.
  IndexRange take(std::uint64_t most);

 private:
  // Without shared memory, the other ranks' shares look empty, and nothing is stolen.
  struct Share {
    std::uint64_t next;
    std::uint64_t end;
    std::array<std::byte, 48> rest_of_cache_line;
  };

  MachineMemory memory_;
  std::span<Share> shares_;
  std::size_t own_;
  std::atomic<std::size_t> exhausted_ = 0;  // shares, from this rank's own on
};

}  // namespace tcim
