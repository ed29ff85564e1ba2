// Bytes on their way from a file, through unpacking and decoding, to a parser.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/buffer.hpp"
#include "base/index_range.hpp"
#include "tcim/context.hpp"

namespace tcim {

// What the layers of one input share.
struct Origin {
  const Callbacks& callbacks;
  std::string name;              // for messages: the file, and the member if it is an archive
  std::string attributes = {};   // the attribute.txt that came with a TIM/IMM graph
  std::uint64_t file_bytes = 0;  // 0 if unknown
  std::uint64_t bytes_read = 0;
  std::vector<std::pair<std::string, std::uint64_t>> parts =
      {};  // of a folder: each file so far, and the lines before it

  void report_progress() const { callbacks.progress({"reading", bytes_read, file_bytes}); }

  // Refuses a layer that has given out of all proportion to the file.
  void check_expansion(std::uint64_t unpacked_bytes) const;

  [[noreturn]] void refuse_damaged(std::string_view what, std::string_view cause) const;
};

class ByteSource {
 public:
  virtual ~ByteSource() = default;

  // Fills the start of `room`, which is large, and says how much of it. 0 means the end.
  virtual std::size_t read(std::span<char> room) = 0;
};

// What messages call a file. "-" is standard input.
std::string input_name(const std::filesystem::path& file);

std::unique_ptr<ByteSource> open_file(const std::filesystem::path& file, Origin& origin);

// Only these bytes of a regular file.
std::unique_ptr<ByteSource> open_file(const std::filesystem::path& file, Origin& origin, IndexRange bytes);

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

}  // namespace tcim
