#include "formats/bytes/text_input.hpp"

#include "formats/bytes/encoding.hpp"
#include "formats/bytes/foreign_files.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/bytes/unpack.hpp"
#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSignatureBytes = 512;

// The name is ignored, because browsers unpack files and keep their names.
std::string_view packing_of(std::string_view start) {
  const auto has_at = [&](std::size_t place, std::string_view part) {
    return start.size() >= place && start.substr(place).starts_with(part);
  };
  if (has_at(0, "\x1F\x8B")) return "gzip";
  if (has_at(0, "BZh") && (has_at(4, "1AY&SY") || has_at(4, "\x17\x72\x45\x38"))) return "bzip2";
  if (has_at(0, "\xFD\x37zXZ")) return "xz";
  if (has_at(0, "\x28\xB5\x2F\xFD") || has_at(1, "\x2A\x4D\x18")) return "zstd";
  if (has_at(0, "PK\x03\x04")) return "zip";
  if (has_at(257, "ustar\0"sv) || has_at(257, "ustar  \0"sv)) return "tar";
  return {};
}

}  // namespace

TextInput::TextInput(std::unique_ptr<ByteSource> bytes, Origin& origin)
    : origin_(origin), stream_(std::move(bytes), origin) {
  unpack();
  const std::string_view start = stream_.peek(kSignatureBytes);
  refuse_known_binary(name(), start);
  has_hive_separator_ = start.find('\1') < start.find_first_of("\r\n");
  if (const std::string encoding = marked_encoding(start); !encoding.empty()) {
    stream_ = ByteStream(open_decoder(encoding, std::move(stream_), origin), origin);
    wrappings_.push_back(excerpt(encoding));
  }
  if (stream_.peek(kByteOrderMark.size()).starts_with(kByteOrderMark)) stream_.consume(kByteOrderMark.size());
}

void TextInput::unpack() {
  for (std::string_view kind; !(kind = packing_of(stream_.peek(kSignatureBytes))).empty();) {
    refuse_known_binary(name(), stream_.peek(kSignatureBytes).substr(0, kSignatureBytes));
    if (wrappings_.size() == kMostWrappings) {
      refuse("{} is packed past the limit of {} layers; unpack it first", name(), kMostWrappings);
    }
    std::unique_ptr<ByteSource> unpacked = kind == "gzip" ? open_gzip(std::move(stream_), origin_)
                                                          : open_archive(kind, std::move(stream_), origin_);
    stream_ = ByteStream(std::move(unpacked), origin_);
    wrappings_.emplace_back(kind);
  }
}

std::string TextInput::extension() const {
  std::filesystem::path path = lower_case(name());
  while (path.has_extension() && is_listed(path.extension().string(), ".gz .bz2 .xz .zst"))
    path = path.stem();
  return path.extension().string();
}

std::optional<std::string_view> TextInput::next_line() {
  std::string_view text = stream_.peek();
  if (text.empty()) return std::nullopt;
  ++line_;
  std::size_t length = 0;
  bool plain = true;
  for (;;) {
    for (; length < text.size(); ++length) {
      if (static_cast<signed char>(text[length]) >= ' ') continue;
      if (text[length] == '\n' || text[length] == '\r') break;
      plain = plain && text[length] == '\t';
    }
    if (length > kLongestLine) {
      if (text.find('\0') != std::string_view::npos) checked(text);
      refuse_line("the line is longer than the limit of {}; put each edge on a line of its own",
                  in_bytes(kLongestLine));
    }
    // One byte past the line's end tells CR from CRLF.
    const std::size_t seen = text.size();
    if (length + 1 < seen) break;
    text = stream_.peek(seen + 1);
    if (text.size() == seen) break;
  }
  stream_.consume(std::min(text.size(), length + (text.substr(length).starts_with("\r\n") ? 2 : 1)));
  text = text.substr(0, length);
  if (plain) return text;
  // Joined files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  if (text.ends_with('\x1A')) text.remove_suffix(1);
  return checked(text);
}

std::string TextInput::rest() {
  std::string text;
  for (std::string_view block; !(block = stream_.peek()).empty(); stream_.consume(block.size())) {
    if (text.size() + block.size() > text.capacity()) MemoryCeiling::make_room(2 * text.capacity());
    text += block;
  }
  ++line_;
  return checked(text).data() == text.data() ? std::move(text) : std::move(repaired_);
}

std::string_view TextInput::checked(std::string_view text) {
  const auto line_at = [&](std::string_view::const_iterator place) {
    return line_ + std::count(text.begin(), place, '\n');
  };
  const auto* const control = std::ranges::find_if(
      text, [&](unsigned char c) { return c < '\t' && (c != 1 || !has_hive_separator_); });
  if (control != text.end()) {
    refuse_at(line_at(control),
              "this is binary data, not text; the file is damaged, or in a format that tcim does not read");
  }
  std::optional<std::string> repaired = repaired_utf8(text);
  if (!repaired) return text;
  repaired_ = std::move(*repaired);
  if (!std::exchange(guessed_code_page_, true)) {
    const std::uint64_t line = line_at(std::mismatch(text.begin(), text.end(), repaired_.begin()).first);
    origin_.callbacks.warn(origin_.locate(line).text() +
                           ": the text is not UTF-8, and was read as Windows-1252; if names look wrong, "
                           "save it as UTF-8");
  }
  return repaired_;
}

}  // namespace tcim
