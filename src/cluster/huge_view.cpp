#include "cluster/huge_view.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cinttypes>
#include <cstdio>
#include <fstream>
#include <optional>
#include <string>

#include "base/index_range.hpp"

namespace tcim {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr int kAdviseCollapse = 25;  // MADV_COLLAPSE, which older headers lack

// Where an address lies in the file that is mapped there, if the mapping is a shared one.
std::optional<std::uintptr_t> place_in_file(std::uintptr_t address) {
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    std::uintptr_t begin = 0;
    std::uintptr_t end = 0;
    std::uintptr_t offset = 0;
    const int fields =
        std::sscanf(line.c_str(), "%" SCNxPTR "-%" SCNxPTR " rw-s %" SCNxPTR, &begin, &end, &offset);
    if (fields == 3 && begin <= address && address < end) return offset + address - begin;
  }
  return std::nullopt;
}

}  // namespace

HugeView::HugeView(std::span<std::byte> shared) : bytes_(shared) {
  const auto place = place_in_file(reinterpret_cast<std::uintptr_t>(shared.data()));
  if (!place || shared.size() < 4 * kHugePage) return;
  const std::size_t room = shared.size() + 2 * kHugePage;
  void* const reserved = mmap(nullptr, room, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (reserved == MAP_FAILED) return;
  reserved_ = {static_cast<std::byte*>(reserved), room};

  // A huge page needs the address and the place in the file to agree, modulo its size.
  const std::size_t into_page = *place % static_cast<std::size_t>(getpagesize());
  std::byte* const page =
      reserved_.data() + (*place - into_page - reinterpret_cast<std::uintptr_t>(reserved)) % kHugePage;
  if (mremap(shared.data() - into_page, 0, into_page + shared.size(), MREMAP_MAYMOVE | MREMAP_FIXED, page) ==
      MAP_FAILED)
    return;
  bytes_ = {page + into_page, shared.size()};
  const std::span<std::byte> aligned = bytes_.subspan((kHugePage - *place % kHugePage) % kHugePage);
  huge_ = aligned.first(aligned.size() / kHugePage * kHugePage);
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
