#pragma once

#include <sys/mman.h>

#include <cinttypes>
#include <cstdio>
#include <fstream>

#include "cluster/call.hpp"

namespace tcim {

inline constexpr int kAdviseCollapse = 25;  // MADV_COLLAPSE, which older headers lack

// The shared mapping that holds `inside`, if it maps a file from its start.
inline std::span<std::byte> mapping_around(std::byte* inside) {
  const auto address = reinterpret_cast<std::uintptr_t>(inside);
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    std::uintptr_t begin = 0;
    std::uintptr_t end = 0;
    std::uintptr_t offset = 0;
    const int fields =
        std::sscanf(line.c_str(), "%" SCNxPTR "-%" SCNxPTR " rw-s %" SCNxPTR, &begin, &end, &offset);
    if (fields == 3 && offset == 0 && begin <= address && address < end)
      return {inside - (address - begin), end - begin};
  }
  return {};
}

// Shared memory gets no huge pages by default, and MPI maps it at an address that is not aligned for them.
// This maps the same bytes again at an aligned address, where Linux 6.1 and later makes huge pages on
// request. Filling a graph is then several times faster, and searching it is faster too. If any step fails,
// the view is just the original mapping.
class HugeView {
 public:
  explicit HugeView(std::span<std::byte> shared) : bytes_(shared) {
    if (!deserves_huge_pages(shared.size())) return;
    const std::span<std::byte> mapping = mapping_around(shared.data());
    if (mapping.empty() || std::to_address(mapping.end()) < std::to_address(shared.end())) return;
    const std::size_t room = mapping.size() + kHugePage;
    void* const reserved = mmap(nullptr, room, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (reserved == MAP_FAILED) return;
    reserved_ = {static_cast<std::byte*>(reserved), room};

    // A huge page needs the address and the place in the file to agree, modulo its size.
    std::byte* const start = reserved_.data() + -reinterpret_cast<std::uintptr_t>(reserved) % kHugePage;
    if (mremap(mapping.data(), 0, mapping.size(), MREMAP_MAYMOVE | MREMAP_FIXED, start) == MAP_FAILED) {
      // The failure may have left a hole, which nothing else may fill before the reservation goes.
      munmap(std::exchange(reserved_, {}).data(), room);
      return;
    }
    bytes_ = {start + (shared.data() - mapping.data()), shared.size()};
    huge_ = {start, mapping.size() / kHugePage * kHugePage};
  }

  HugeView(const HugeView&) = delete;
  HugeView& operator=(const HugeView&) = delete;

  ~HugeView() {
    if (!reserved_.empty()) munmap(reserved_.data(), reserved_.size());
  }

  std::span<std::byte> bytes() const { return bytes_; }

  // Asks for huge pages under one of `parts` equal parts of the bytes.
  void collapse(std::size_t part, std::size_t parts) const {
    const IndexRange pages = IndexRange{0, huge_.size() / kHugePage}.part(part, parts);
    for (std::size_t page = pages.begin; page < pages.end; ++page) {
      std::byte* const start = &huge_[page * kHugePage];
      // The kernel makes a huge page only where a small one exists, and reading makes one.
      static_cast<void>(std::to_integer<int>(*static_cast<volatile std::byte*>(start)));
      if (madvise(start, kHugePage, kAdviseCollapse) != 0) return;
    }
  }

 private:
  std::span<std::byte> bytes_;
  std::span<std::byte> reserved_;
  std::span<std::byte> huge_;  // the whole huge pages of the mapping
};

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

 private:
  Cluster& cluster_;
  std::unique_ptr<SharedWindow> window_;
  std::optional<HugeView> view_;
  std::shared_ptr<std::uint64_t> counted_;  // takes the window off Cluster::window_bytes again
  Buffer<std::byte> private_copy_;
  std::span<std::byte> bytes_;
};

static_assert(std::atomic_ref<std::uint64_t>::is_always_lock_free, "a lock would not reach other processes");

// Falling back to private copies of the counters is not worth a note to the user.
inline Call without_notes(Call call) {
  call.callbacks.warning = Callbacks().note;
  return call;
}

// Work stealing over a range: each index goes to exactly one rank. A rank that has finished its own share
// takes from the others of its machine, since cores differ in speed. All ranks construct it together.
class SharedWork {
 public:
  SharedWork(const Call& call, IndexRange all)
      : memory_(without_notes(call), call.cluster.machine_ranks() * sizeof(Share), "dividing the work"),
        shares_(reinterpret_cast<Share*>(memory_.bytes().data()), call.cluster.machine_ranks()),
        own_(call.cluster.machine_rank()) {
    const IndexRange share = call.cluster.share(all);
    shares_[own_] = {share.begin, share.end, {}};
    memory_.publish({});
  }

  // Takes up to `most` indices, or none if all are gone. Several threads may call it at once.
  IndexRange take(std::uint64_t most) {
    for (std::size_t step = exhausted_; step < shares_.size(); exhausted_ = ++step) {
      Share& share = shares_[(own_ + step) % shares_.size()];
      const std::uint64_t index = std::atomic_ref(share.next).fetch_add(most, std::memory_order_relaxed);
      if (index < share.end) return {index, std::min(index + most, share.end)};
    }
    return {};
  }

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
