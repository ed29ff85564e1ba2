#include "formats/bytes/encoding.hpp"

#include <iconv.h>

#include <array>

#include "base/text.hpp"
#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

using namespace std::string_view_literals;

class Converter {
 public:
  explicit Converter(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {}
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() {
    if (exists()) iconv_close(handle_);
  }

  bool exists() const { return reinterpret_cast<std::intptr_t>(handle_) != -1; }

  // Converts as far as it can, drops that much of `input`, and returns the number of bytes written.
  std::size_t convert(std::string_view& input, std::span<char> room) const {
    char* from = const_cast<char*>(input.data());
    char* to = room.data();
    std::size_t input_left = input.size();
    std::size_t room_left = room.size();
    iconv(handle_, &from, &input_left, &to, &room_left);
    input.remove_prefix(input.size() - input_left);
    return room.size() - room_left;
  }

 private:
  iconv_t handle_;
};

class DecodedSource : public ByteSource {
 public:
  DecodedSource(const std::string& encoding, ByteStream encoded, const Origin& origin)
      : encoding_(encoding), converter_(encoding), encoded_(std::move(encoded)), origin_(origin) {
    if (converter_.exists()) return;
    refuse("{}: this system does not know the encoding '{}'; save the file as UTF-8", origin.name,
           excerpt(encoding));
  }

  std::size_t read(std::span<char> room) override {
    constexpr std::size_t kLongestCharacter = 8;
    for (;;) {
      const std::string_view input = encoded_.peek(kLongestCharacter);
      if (input.empty()) return 0;
      std::string_view rest = input;
      const std::size_t written = converter_.convert(rest, room);
      if (rest.size() == input.size())
        origin_.refuse_damaged(excerpt(encoding_), "a character is incomplete");
      encoded_.consume(input.size() - rest.size());
      if (written > 0) return written;
    }
  }

 private:
  std::string encoding_;
  Converter converter_;
  ByteStream encoded_;
  const Origin& origin_;
};

std::string declared_in_xml(std::string_view start) {
  if (!start.starts_with("<?xml")) return {};
  start = start.substr(0, start.find('>'));
  const std::size_t open = start.find_first_of("\"'", start.find("encoding"));
  if (open == std::string_view::npos) return {};
  const std::string_view name = start.substr(open + 1, start.find(start[open], open + 1) - open - 1);
  // Some editors leave a false "UTF-16" here. In real UTF-16 the declaration would not have read as ASCII.
  return lower_case(name).starts_with("utf") ? "" : std::string(name);
}

// The length of the UTF-8 character that starts `text`, or 0 if it is none.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3F);
  }
  const bool overlong = code < (length == 3 ? 0x800U : length == 4 ? 0x10000U : 0x80U);
  return overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

// The five bytes that Windows-1252 leaves out keep their Latin-1 meaning, as in browsers.
std::array<std::string, 256> windows_characters() {
  const Converter converter("WINDOWS-1252");
  std::array<std::string, 256> characters;
  for (char32_t code = 0; code < characters.size(); ++code) {
    const char byte = static_cast<char>(code);
    std::string_view input(&byte, 1);
    std::array<char, 4> room{};
    const std::size_t written = converter.exists() ? converter.convert(input, room) : 0;
    characters[code] = written > 0 ? std::string(room.data(), written) : as_utf8(code);
  }
  return characters;
}

}  // namespace

std::string marked_encoding(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  // With no mark, UTF-16 shows in the zero half of each ASCII character.
  if (start.size() >= 6) {
    const auto is_ascii_from = [&](std::size_t low, std::size_t high) {
      for (std::size_t i = 0; i < 6; i += 2) {
        if (start[i + high] != '\0' || static_cast<signed char>(start[i + low]) < '\t') return false;
      }
      return true;
    };
    if (is_ascii_from(0, 1)) return "UTF-16LE";
    if (is_ascii_from(1, 0)) return "UTF-16BE";
  }
  return declared_in_xml(start);
}

std::unique_ptr<ByteSource> open_decoder(const std::string& encoding, ByteStream encoded,
                                         const Origin& origin) {
  return std::make_unique<DecodedSource>(encoding, std::move(encoded), origin);
}

std::optional<std::string> repaired_utf8(std::string_view text) {
  std::string repaired;
  std::size_t copied = 0;
  for (std::size_t i = 0; i < text.size();) {
    const std::size_t length = character_length(text.substr(i));
    i += std::max<std::size_t>(length, 1);
    if (length > 0) continue;
    static const std::array<std::string, 256> kWindows = windows_characters();
    repaired.append(text.substr(copied, i - 1 - copied))
        .append(kWindows[static_cast<unsigned char>(text[i - 1])]);
    copied = i;
  }
  if (copied == 0) return std::nullopt;
  return repaired.append(text.substr(copied));
}

std::string as_utf8(char32_t code_point) {
  if (code_point < 0x80) return {static_cast<char>(code_point)};
  const std::size_t length = code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
  std::string bytes(length, '\0');
  for (std::size_t i = length - 1; i > 0; --i, code_point >>= 6) {
    bytes[i] = static_cast<char>(0x80 | (code_point & 0x3F));
  }
  bytes[0] = static_cast<char>((0xF00U >> length) | code_point);
  return bytes;
}

}  // namespace tcim
