#pragma once

#include "formats/bytes/byte_stream.hpp"

namespace tcim {

// Needs zlib alone. Reads joined streams as one, as gzip does.
std::unique_ptr<ByteSource> open_gzip(ByteStream packed, const Origin& origin);

// Unpacks `kind`: "bzip2", "xz", "zstd", "zip" or "tar". Of an archive it gives the one member that holds
// data, and adds that member to the origin's name. Refuses if the build has no libarchive.
std::unique_ptr<ByteSource> open_archive(std::string_view kind, ByteStream packed, Origin& origin);

}  // namespace tcim
