#include "base/checksum.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <bit>

namespace tcim {

static_assert(std::endian::native == std::endian::little, "stored checksums cover little-endian arrays");

struct Checksum::State {
  XXH3_state_t hash;
};

Checksum::Checksum() : state_(std::make_unique<State>()) { XXH3_64bits_reset(&state_->hash); }

Checksum::~Checksum() = default;

Checksum& Checksum::add_bytes(std::span<const std::byte> bytes) {
  if (!bytes.empty()) XXH3_64bits_update(&state_->hash, bytes.data(), bytes.size());
  return *this;
}

std::uint64_t Checksum::value() const { return XXH3_64bits_digest(&state_->hash); }

}  // namespace tcim
