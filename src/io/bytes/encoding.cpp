#include "io/bytes/byte_stream.hpp"

#include <iconv.h>

#include <array>

namespace tcim {
namespace {

constexpr char32_t kLastCharacter = 0x10FFFF;

class Converter {
 public:
  Converter(const std::string& from, const char* to) {
    iconv_t handle = iconv_open(to, from.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1)
      refuse("this system does not know the encoding '{}'; `iconv -l` lists those that it does",
             excerpt(from));
    handle_.reset(handle);
  }

  // Converts as far as it can, drops that much of `input`, and returns the number of bytes written.
  std::size_t convert(std::string_view& input, std::span<char> room) const {
    char* from = const_cast<char*>(input.data());
    char* to = room.data();
    std::size_t input_left = input.size();
    std::size_t room_left = room.size();
    // A null input flushes the last character, which some encodings hold back for an accent.
    iconv(handle_.get(), input.empty() ? nullptr : &from, &input_left, &to, &room_left);
    input.remove_prefix(input.size() - input_left);
    return room.size() - room_left;
  }

 private:
  std::unique_ptr<void, int (*)(iconv_t)> handle_{nullptr, iconv_close};
};

class DecodedSource : public ByteSource {
 public:
  DecodedSource(const std::string& encoding, ByteStream encoded)
      : converter_(encoding, "UTF-8"), encoded_(std::move(encoded)) {}

  std::size_t read(std::span<char> room) override {
    constexpr std::size_t kLongestCharacter = 8;
    for (;;) {
      const std::string_view input = encoded_.peek(kLongestCharacter);
      std::string_view rest = input;
      std::size_t written = converter_.convert(rest, room);
      if (!rest.empty() && rest.size() == input.size()) {
        room[written++] = '\xFF';
        rest = {};
      }
      encoded_.consume(input.size() - rest.size());
      if (written > 0 || input.empty()) return written;
    }
  }

 private:
  Converter converter_;
  ByteStream encoded_;
};

}  // namespace

std::string encoding_of(std::string_view start, const std::string& given) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) return "UTF-16";
  // JSON, such as our own results, is UTF-8 by its standard.
  if (start.starts_with(kByteOrderMark) || start.starts_with("{\n")) return "";
  start = start.substr(0, start.starts_with("<?xml") ? start.find('>') : 0);
  const std::size_t open = start.find_first_of("\"'", start.find("encoding"));
  if (open == std::string_view::npos || !given.empty()) return given;
  const std::string_view name = start.substr(open + 1, start.find(start[open], open + 1) - open - 1);
  // In real UTF-16 the declaration would not have read as ASCII.
  return lower_case(name).starts_with("utf") ? "" : std::string(name);
}

std::unique_ptr<ByteSource> open_decoder(const std::string& encoding, ByteStream encoded) {
  return std::make_unique<DecodedSource>(encoding, std::move(encoded));
}

std::size_t utf8_length(std::string_view text) {
  thread_local const Converter kDecoder("UTF-8", "UCS-4LE");
  std::string_view rest = text;
  for (std::array<char32_t, 256> codes; !rest.empty();) {
    const std::size_t done = text.size() - rest.size();
    const std::size_t count =
        kDecoder.convert(rest, {reinterpret_cast<char*>(codes.data()), sizeof codes}) / 4;
    if (count == 0 || std::ranges::max(std::span(codes).first(count)) > kLastCharacter) return done;
  }
  return text.size();
}

std::string as_utf8(char32_t code_point) {
  thread_local const Converter kEncoder("UCS-4LE", "UTF-8");
  std::string_view input(reinterpret_cast<const char*>(&code_point), code_point <= kLastCharacter ? 4 : 0);
  std::array<char, 4> room{};
  return {room.data(), kEncoder.convert(input, room)};
}

}  // namespace tcim
