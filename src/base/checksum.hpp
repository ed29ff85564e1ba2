#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace tcim {

// XXH3, 64 bits, of all the bytes added, however they were cut.
class Checksum {
 public:
  Checksum();
  ~Checksum();

  Checksum& add_bytes(std::span<const std::byte> bytes);

  template <class Array>
  Checksum& add_array(const Array& values) {
    return add_bytes(std::as_bytes(std::span(values)));
  }

  Checksum& add_number(std::uint64_t number) { return add_array(std::span(&number, 1)); }

  std::uint64_t value() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tcim
