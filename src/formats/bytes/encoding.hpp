// Converts the encodings and escapes of input files to UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/bytes/byte_stream.hpp"

namespace tcim {

// The encoding that the first bytes show or declare, as iconv names it. Empty for UTF-8 and if none is shown.
std::string marked_encoding(std::string_view start);

std::unique_ptr<ByteSource> open_decoder(const std::string& encoding, ByteStream encoded,
                                         const Origin& origin);

// Returns `text` with each byte that is not UTF-8 read as Windows-1252, or nothing if all is UTF-8. Deciding
// for each byte, and not for the whole file, makes a label read the same wherever it stands.
std::optional<std::string> repaired_utf8(std::string_view text);

std::string as_utf8(char32_t code_point);

// Decodes "&uuml;", "&#252;" and "&#xFC;". What is no entity of HTML 4 stays as it is.
std::string without_entities(std::string_view text);

}  // namespace tcim
