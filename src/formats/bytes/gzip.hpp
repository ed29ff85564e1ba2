#pragma once

#include "formats/bytes/byte_stream.hpp"

namespace tcim {

// Needs zlib alone. Reads joined streams as one, as gzip does.
std::unique_ptr<ByteSource> open_gzip(ByteStream packed, const Origin& origin);

}  // namespace tcim
