#include "io/bytes/text_input.hpp"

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
  if (const std::string encoding = encoding_of(stream_.peek(kSignatureBytes), origin.encoding);
      !encoding.empty()) {
    stream_ = ByteStream(open_decoder(encoding, std::move(stream_)), origin);
    wrappings_.push_back(excerpt(encoding));
  }
  if (stream_.peek(kByteOrderMark.size()).starts_with(kByteOrderMark)) stream_.consume(kByteOrderMark.size());
  const std::string_view start = stream_.peek(kSignatureBytes).substr(0, kSignatureBytes);
  if (start.starts_with("\x89HDF\r\n"))
    refuse("{} is an HDF5 file, which cannot be piped, compressed or read as text; name the plain file",
           name());
  if (start.size() > 3 && (start[0] == 0) != (start[1] == 0) && (start[2] == 0) == (start[0] == 0) &&
      (start[3] == 0) == (start[1] == 0))
    refuse("{}: this may be UTF-16 with no byte order mark; pass <<encoding=utf-16{}e>>", name(),
           start[0] == 0 ? 'b' : 'l');
  has_hive_separator_ = start.find('\1') < start.find_first_of("\r\n");
  const auto* const binary = std::ranges::find_if(start, [&](char byte) { return is_binary(byte); });
  if (binary != start.end())
    refuse_foreign(origin.locate(1 + std::count(start.begin(), binary, '\n')).text());
}

void TextInput::unpack() {
  for (std::string_view kind; !(kind = packing_of(stream_.peek(kSignatureBytes))).empty();) {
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
      if (text.find('\0') != std::string_view::npos) check(text);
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
  check(text);
  return text;
}

std::string_view TextInput::next_line_in_quote(std::uint64_t first_line, std::size_t bytes) {
  if (const std::optional<std::string_view> line = next_line(); line && bytes <= kLongestQuote) return *line;
  refuse_at(first_line,
            "a quote opens here and is not closed within the limit of {}; the file may be cut short",
            in_bytes(kLongestQuote));
}

std::string TextInput::rest() {
  std::string text;
  for (std::string_view block; !(block = stream_.peek()).empty(); stream_.consume(block.size())) {
    if (text.size() + block.size() > text.capacity()) MemoryCeiling::make_room(2 * text.capacity());
    text += block;
  }
  ++line_;
  check(text);
  return text;
}

void TextInput::check(std::string_view text) const {
  const std::string_view valid = text.substr(0, utf8_length(text));
  const auto* const fault = std::ranges::find_if(valid, [&](char byte) { return is_binary(byte); });
  if (fault == text.end()) return;
  const std::uint64_t line = line_ + std::count(text.begin(), fault, '\n');
  if (fault != valid.end()) refuse_foreign(origin_.locate(line).text());
  refuse_at(line, "the text is not valid {}; name the file's encoding, as in <<encoding=windows-1252>>",
            origin_.encoding.empty() ? "UTF-8" : origin_.encoding);
}

void TextInput::refuse_notations(std::string_view start) const {
  // These are in lower case, and leave out white space.
  std::string_view signatures =
      "<!doctypehtml <html <head> <body <h1> <?xml <!-- 404:notfound 404notfound versionhttps://git-lfs "
      "%pdf- {\\rtf "
      "{\" {' [{\" [[ [( dln= nodedef> digraph{ graph{";
  const std::string text = '\n' + lower_case(trimmed(start.substr(0, 1024)));
  const auto has = [&](std::string_view part) { return contains(text, part); };
  std::string_view words = text;
  std::string packed(take_word(words));
  bool is_foreign = (is_listed(packed, "digraph graph strict /*") && has("{") && (has("->") || has("--"))) ||
                    (packed.starts_with('{') && (has(": [") || has(": {"))) || has("\np sp ") ||
                    has("\np edge ");
  while (!words.empty()) packed += take_word(words);
  while (!signatures.empty()) is_foreign = packed.starts_with(take_word(signatures)) || is_foreign;
  if (is_foreign) refuse_foreign(name());
}

}  // namespace tcim
