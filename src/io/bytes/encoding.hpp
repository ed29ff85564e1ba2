// Bytes become UTF-8 through iconv. Nothing is detected, and nothing falls back.
#pragma once

#include "io/bytes/byte_stream.hpp"

namespace tcim {

// The encoding that a byte order mark shows, or else the `given` one, or else that of an XML declaration.
// Empty for UTF-8.
std::string encoding_of(std::string_view start, const std::string& given);

// What is not in the encoding comes out as invalid UTF-8, so that it is refused at its line.
std::unique_ptr<ByteSource> open_decoder(const std::string& encoding, ByteStream encoded);

// How many of the first bytes are valid UTF-8.
std::size_t utf8_length(std::string_view text);

// Empty for what is no character.
std::string as_utf8(char32_t code_point);

// Decodes "&uuml;", "&#252;" and "&#xFC;". What is no entity of HTML 4 stays as it is.
std::string without_entities(std::string_view text);

}  // namespace tcim
