// Bytes on their way from a file, through unpacking and decoding, to a parser.
#pragma once

#include <filesystem>

#include "base/index_range.hpp"
#include "io/bytes/words.hpp"

namespace tcim {

// The state that the file reader, the unpackers and the decoder of one input share.
struct Origin {
  const Callbacks& callbacks;
  std::string name;              // for messages: the file, and the member if it is an archive
  std::string encoding = {};     // of text that does not declare its own; empty for UTF-8
  std::string attributes = {};   // the attribute.txt that came with a TIM/IMM graph
  std::uint64_t file_bytes = 0;  // 0 if unknown
  std::uint64_t bytes_read = 0;
  // For a folder of part files: those opened so far. The GraphBuilder shares the list.
  std::shared_ptr<PartStarts> parts = std::make_shared<PartStarts>();

  FileLine locate(std::uint64_t line) const { return locate_line(name, *parts, line); }

  void report_progress() const { callbacks.progress({"reading", bytes_read, file_bytes}); }

  // Refuses unpacked data that is out of all proportion to the size of the file.
  void check_expansion(std::uint64_t unpacked_bytes) const;

  [[noreturn]] void refuse_damaged(std::string_view what, std::string_view cause) const;
};

class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  // Fills the start of `room`, which is large, and returns the number of bytes. 0 means the end.
  virtual std::size_t read(std::span<char> room) = 0;
};

// What messages call a file. "-" is standard input.
std::string input_name(const std::filesystem::path& file);

// Opens the whole file, or only the given `bytes` of a regular file.
std::unique_ptr<ByteSource> open_file(const std::filesystem::path& file, Origin& origin,
                                      std::optional<IndexRange> bytes = {});

// A source that can be looked into before it is consumed.
class ByteStream {
 public:
  ByteStream(std::unique_ptr<ByteSource> source, const Origin& origin)
      : source_(std::move(source)), origin_(&origin) {}

  // All that is buffered: at least `bytes`, unless the end comes first. Valid until the next peek.
  std::string_view peek(std::size_t bytes = 1) {
    if (buffer_.size() - start_ < bytes) fill(bytes);
    return {buffer_.data() + start_, buffer_.size() - start_};
  }

  void consume(std::size_t bytes) { start_ += bytes; }

 private:
  void fill(std::size_t bytes);

  std::unique_ptr<ByteSource> source_;  // null after the end
  const Origin* origin_;
  Buffer<char> buffer_;
  std::size_t start_ = 0;
};

// Needs zlib alone. Reads joined streams as one, as gzip does.
std::unique_ptr<ByteSource> open_gzip(ByteStream packed, const Origin& origin);

// Unpacks `kind`: "bzip2", "xz", "zstd", "zip" or "tar". Of an archive it gives the one member that holds
// data, and adds that member to the origin's name. Refuses if the build has no libarchive.
std::unique_ptr<ByteSource> open_archive(std::string_view kind, ByteStream packed, Origin& origin);

// One refusal serves for workbooks, Parquet, web pages and whatever else is no text of ours.
[[noreturn]] void refuse_foreign(std::string_view place);

// Bounds on input, far above what real files need. docs/input.md states them, and those of the GraphBuilder.
inline constexpr std::size_t kLongestLine = std::size_t{64} << 20;
inline constexpr std::size_t kLongestQuote = std::size_t{1} << 20;  // one that spans lines
inline constexpr std::size_t kMostFields = 65'536;
inline constexpr int kDeepestNesting = 100;  // of XML, GML and JSON
inline constexpr int kMostWrappings = 4;     // compressions and archives around one another

// Unpacked bytes may number kFreeExpansion, and kMostExpansion more for each byte read from the file.
inline constexpr std::uint64_t kFreeExpansion = std::uint64_t{16} << 20;
inline constexpr std::uint64_t kMostExpansion = 500;

// The encoding that a byte order mark shows, or else the `given` one, or else that of an XML declaration.
// Empty for UTF-8.
std::string encoding_of(std::string_view start, const std::string& given);

// Gives UTF-8, through iconv. What is not in the encoding comes out as invalid UTF-8, so that it is refused
// at its line.
std::unique_ptr<ByteSource> open_decoder(const std::string& encoding, ByteStream encoded);

// How many of the first bytes are valid UTF-8.
std::size_t utf8_length(std::string_view text);

// Empty for what is no character.
std::string as_utf8(char32_t code_point);

// Decodes "&uuml;", "&#252;" and "&#xFC;". What is no entity of HTML 4 stays as it is.
std::string without_entities(std::string_view text);

// One text in several parts: the files that Spark or Hive leave in a folder, or byte ranges of one file.
struct FilePart {
  std::filesystem::path file;
  std::uint64_t size;
  std::optional<std::uint64_t> first_byte = {};  // of a byte range; a whole file is unpacked and decoded
};

// Returns the files that Spark would read, in the order of their names, or none if no file is named like a
// part. Refuses a folder of which some edges would be left out.
std::vector<FilePart> parts_in_folder(const std::filesystem::path& folder);

// Splits a file into `count` ranges of whole lines, of about equal sizes.
std::vector<FilePart> split_at_lines(const std::filesystem::path& file, std::uint64_t count);

// Reads `start` and then the parts as one text in UTF-8. Each file is added to origin.parts when it is
// opened.
std::unique_ptr<ByteSource> open_parts(std::vector<FilePart> parts, Origin& origin, std::string encoding = {},
                                       std::string start = {});

}  // namespace tcim
