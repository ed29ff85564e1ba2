#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "base/text.hpp"

namespace tcim {

// All that comes through a pipe, in a nameless file that can be read again.
class PipeCopy {
 public:
  explicit PipeCopy(const std::filesystem::path& pipe) : descriptor_(memfd_create("seeds", MFD_CLOEXEC)) {
    std::ifstream from(pipe == "-" ? "/dev/stdin" : pipe, std::ios::binary);
    std::ofstream to(path(), std::ios::binary);
    if (from.peek() != std::ifstream::traits_type::eof()) to << from.rdbuf();
    if (!from.is_open() || !to.flush())
      fail("cannot read {}: {}; give a file", pipe.string(), system_reason());
  }
  PipeCopy(const PipeCopy&) = delete;
  PipeCopy& operator=(const PipeCopy&) = delete;
  ~PipeCopy() { close(descriptor_); }

  std::filesystem::path path() const { return fmt::format("/dev/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

}  // namespace tcim
