#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "base/buffer.hpp"

namespace tcim {

// Numbers distinct texts from 0, in the order in which they first come. Holds fewer than 2^31.
class LabelTable {
 public:
  LabelTable();

  std::uint32_t intern(std::string_view label);
  std::optional<std::uint32_t> find(std::string_view label) const;

  std::uint32_t size() const { return static_cast<std::uint32_t>(offsets_.size() - 1); }
  std::string_view operator[](std::uint32_t index) const {
    return {text_.data() + offsets_[index], text_.data() + offsets_[index + 1]};
  }

 private:
  struct Slot {
    std::uint32_t hash;
    std::uint32_t occupant;  // the index plus one; 0 in a free slot
  };

  // The slot that holds `label`, or the free one where it belongs.
  std::size_t place_of(std::string_view label, std::uint32_t hash) const;
  void grow();

  Buffer<Slot> slots_;
  Buffer<std::uint64_t> offsets_;
  Buffer<char> text_;
};

}  // namespace tcim
