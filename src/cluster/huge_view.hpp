#pragma once

#include <cstddef>
#include <span>

namespace tcim {

// Shared memory gets no huge pages by default, and MPI maps it where none could lie. This maps the same
// bytes again at a fitting address, where Linux 6.1 and later will make huge pages on request. That makes
// filling a graph several times faster, and walking it faster too. Where any step fails, it is just the
// original bytes.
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
