// Everything becomes UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/bytes/byte_stream.hpp"

namespace tcim {

// The encoding that the first bytes show or declare, as iconv names it. Empty for UTF-8 and for no sign.
std::string marked_encoding(std::string_view start);

std::unique_ptr<ByteSource> open_decoder(const std::string& encoding, ByteStream encoded,
                                         const Origin& origin);

// `text` with each byte that is not UTF-8 taken as Windows-1252; nothing if there is none. Going by bytes
// and not by the whole file, a label reads the same wherever it stands.
std::optional<std::string> repaired_utf8(std::string_view text);

std::string as_utf8(char32_t code_point);

}  // namespace tcim
