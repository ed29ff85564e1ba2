#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "cluster/machine_memory.hpp"

namespace tcim {

// Deals each index of a range to exactly one rank. A rank that has done its own share helps the others of its
// machine, since cores differ in speed. All ranks make it together.
class SharedWork {
 public:
  SharedWork(const Call& call, IndexRange all);

  std::optional<std::uint64_t> take();

 private:
  // With private copies of these, the others' shares just look empty.
  struct Share {
    std::uint64_t next;
    std::uint64_t end;
    std::array<std::byte, 48> rest_of_cache_line;
  };

  MachineMemory memory_;
  std::span<Share> shares_;
  std::size_t own_;
  std::size_t exhausted_ = 0;  // shares, from this rank's own on
};

}  // namespace tcim
