#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "base/buffer.hpp"
#include "base/random.hpp"
#include "graph/labels.hpp"

namespace tcim {

// A node that one sample of a batch has reached: the sample's lane in the high half, the node in the low.
using Visit = std::uint64_t;

constexpr Visit visit_of(std::uint32_t lane, NodeId node) { return Visit{lane} << 32 | node; }
constexpr std::uint32_t lane_of(Visit visit) { return static_cast<std::uint32_t>(visit >> 32); }
constexpr NodeId node_of(Visit visit) { return static_cast<NodeId>(visit); }

// The distinct visits of a batch, numbered in the order of arrival. A hash table finds repeats: it costs
// nothing in n and stays in cache. It holds base + number, and raising the base empties it.
class Visits {
 public:
  std::uint32_t size() const { return size_; }
  std::span<const Visit> all() const { return {list_.data(), size_}; }

  void clear() {
    const std::size_t likely = size_;
    base_ += size_;
    size_ = 0;
    make_table(likely);
  }

  // Adds the arrivals that are new, and replaces each arrival by its number.
  void admit(std::span<Visit> arrivals) {
    // In parts, so that the table grows with the visits and not with the repeats.
    for (std::size_t first = 0; first < arrivals.size(); first += kPart) {
      admit_part(arrivals.subspan(first, std::min(kPart, arrivals.size() - first)));
    }
  }

 private:
  static constexpr std::size_t kPart = 8192;
  static constexpr std::size_t kLeastCellsPerVisit = 4;

  void admit_part(std::span<Visit> arrivals) {
    list_.resize(size_ + arrivals.size());
    if (list_.size() * kLeastCellsPerVisit > cells_.size()) {
      base_ += size_;
      make_table(list_.size());
      const std::uint32_t known = std::exchange(size_, 0);
      insert<false>({list_.data(), known});
    }
    for (const Visit visit : arrivals) __builtin_prefetch(&cells_[home_of(visit, shift())], 1);
    insert<true>(arrivals);
  }

  int shift() const { return std::countl_zero(cells_.size() - 1); }
  static std::size_t home_of(Visit visit, int shift) { return visit * kGoldenGamma >> shift; }

  void make_table(std::size_t visits) {
    if (base_ > kMostNodes) {  // From here on, old cells could pass for new ones.
      cells_ = {};
      base_ = 1;
    }
    cells_.resize(std::bit_ceil(2 * kLeastCellsPerVisit * (visits + 64)));
  }

  template <bool kNumber>
  void insert(std::span<Visit> arrivals) {
    std::uint32_t* cells = cells_.data();
    Visit* list = list_.data();
    const std::size_t mask = cells_.size() - 1;
    const int table_shift = shift();
    const std::uint32_t base = base_;
    std::uint32_t size = size_;
    for (Visit& arrival : arrivals) {
      // An empty cell leads to this copy, so new and known visits take the same branch.
      const Visit visit = arrival;
      list[size] = visit;
      std::size_t cell = home_of(visit, table_shift);
      std::uint32_t number = std::min(cells[cell] - base, size);
      while (list[number] != visit) [[unlikely]] {
          cell = (cell + 1) & mask;
          number = std::min(cells[cell] - base, size);
        }
      cells[cell] = base + number;
      size += number == size ? 1 : 0;
      if constexpr (kNumber) arrival = number;
    }
    size_ = size;
  }

  Buffer<Visit> list_;
  Buffer<std::uint32_t> cells_;
  std::uint32_t size_ = 0;
  std::uint32_t base_ = 1;
};

}  // namespace tcim
