#pragma once

#include <cstddef>
#include <span>

namespace tcim {

// Shared memory gets no huge pages by default, and MPI maps it at an address that is not aligned for them.
// This maps the same bytes again at an aligned address, where Linux 6.1 and later makes huge pages on
// request. Filling a graph is then several times faster, and searching it is faster too. If any step fails,
// the view is just the original mapping.
class HugeView {
 public:
  explicit HugeView(std::span<std::byte> shared);
  HugeView(const HugeView&) = delete;
  HugeView& operator=(const HugeView&) = delete;
  ~HugeView();

  std::span<std::byte> bytes() const { return bytes_; }

  // Asks for huge pages under one of `parts` equal parts of the bytes.
  void collapse(std::size_t part, std::size_t parts) const;

 private:
  std::span<std::byte> bytes_;
  std::span<std::byte> reserved_;
  std::span<std::byte> huge_;  // the whole huge pages of the mapping
};

}  // namespace tcim
