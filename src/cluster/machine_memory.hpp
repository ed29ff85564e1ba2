#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>

#include "base/buffer.hpp"
#include "cluster/call.hpp"
#include "cluster/huge_view.hpp"

namespace tcim {

class SharedWindow;

// Zeroed bytes that the ranks of one machine hold once, in an MPI shared window. Where none can be made,
// each rank holds a private copy, with a note. All ranks make and fill it together.
class MachineMemory {
 public:
  // `purpose` names the content in that note, or in a refusal.
  MachineMemory(const Call& call, std::size_t bytes, std::string_view purpose);
  ~MachineMemory();

  // Aligned for any plain type, and to a cache line where they are shared.
  std::span<std::byte> bytes() const { return bytes_; }

  // Which of `parts` parts this rank fills, so that the ranks of a machine fill all of them once.
  IndexRange parts_to_fill(std::uint64_t parts) const;

  // Makes the bytes that each rank has `filled` visible to the other ranks of its machine.
  void publish(std::span<std::byte> filled);

  // Copies the bytes that each machine has `filled` and published to all other machines.
  void publish_across(std::span<std::byte> filled);

  // Copies rank 0's bytes to all ranks of all machines.
  void publish_from_root();

 private:
  Cluster& cluster_;
  std::unique_ptr<SharedWindow> window_;
  std::optional<HugeView> view_;
  std::shared_ptr<std::uint64_t> counted_;  // takes the window off Cluster::window_bytes again
  Buffer<std::byte> private_copy_;
  std::span<std::byte> bytes_;
};

}  // namespace tcim
