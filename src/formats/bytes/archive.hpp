#pragma once

#include "formats/bytes/byte_stream.hpp"

namespace tcim {

// Unpacks `kind`: "bzip2", "xz", "zstd", "zip" or "tar". Of an archive it gives the one member that holds
// data, and adds that member to the origin's name. Refuses if the build has no libarchive.
std::unique_ptr<ByteSource> open_archive(std::string_view kind, ByteStream packed, Origin& origin);

}  // namespace tcim
