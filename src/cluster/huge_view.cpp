#include "cluster/huge_view.hpp"

#include <sys/mman.h>

#include <cinttypes>
#include <cstdio>
#include <fstream>
#include <string>

#include "base/buffer.hpp"
#include "base/index_range.hpp"

namespace tcim {
namespace {

constexpr int kAdviseCollapse = 25;  // MADV_COLLAPSE, which older headers lack

// The shared mapping that holds `inside`, if it maps a file from its start.
std::span<std::byte> mapping_around(std::byte* inside) {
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

}  // namespace

HugeView::HugeView(std::span<std::byte> shared) : bytes_(shared) {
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

HugeView::~HugeView() {
  if (!reserved_.empty()) munmap(reserved_.data(), reserved_.size());
}

void HugeView::collapse(std::size_t part, std::size_t parts) const {
  const IndexRange pages = IndexRange{0, huge_.size() / kHugePage}.part(part, parts);
  for (std::size_t page = pages.begin; page < pages.end; ++page) {
    std::byte* const start = &huge_[page * kHugePage];
    // The kernel makes a huge page only where a small one exists, and reading makes one.
    static_cast<void>(std::to_integer<int>(*static_cast<volatile std::byte*>(start)));
    if (madvise(start, kHugePage, kAdviseCollapse) != 0) return;
  }
}

}  // namespace tcim
