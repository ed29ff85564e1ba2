#include "io/bytes/byte_stream.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace tcim {
namespace {

// Small enough to be parsed while still in the cache.
constexpr std::size_t kBlock = std::size_t{64} << 10;

class FileSource : public ByteSource {
 public:
  // Opened without blocking, a named pipe with no writer yet is waited for in read(), which can be stopped.
  FileSource(const std::filesystem::path& file, Origin& origin, std::optional<IndexRange> bytes)
      : origin_(origin),
        descriptor_(file == "-" ? dup(STDIN_FILENO) : open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (descriptor_ < 0 || (bytes && lseek(descriptor_, static_cast<off_t>(bytes->begin), SEEK_SET) < 0))
      refuse_unreadable();
    if (bytes) left_ = bytes->size();
    struct stat status {};
    if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) origin.file_bytes = status.st_size;
  }
  ~FileSource() override { close(descriptor_); }

  std::size_t read(std::span<char> room) override {
    for (;; origin_.report_progress()) {
      pollfd waiting{descriptor_, POLLIN, 0};
      if (origin_.file_bytes == 0 && poll(&waiting, 1, 200) <= 0) continue;
      const ssize_t bytes = ::read(descriptor_, room.data(), std::min(room.size(), left_));
      if (bytes >= 0) {
        left_ -= bytes;
        origin_.bytes_read += bytes;
        return bytes;
      }
      if (errno != EINTR && errno != EAGAIN) refuse_unreadable();
    }
  }

 private:
  [[noreturn]] void refuse_unreadable() const { refuse("cannot read {}: {}", origin_.name, system_reason()); }

  Origin& origin_;
  int descriptor_;
  std::size_t left_ = SIZE_MAX;
};

class GzipSource : public ByteSource {
 public:
  GzipSource(ByteStream packed, const Origin& origin) : packed_(std::move(packed)), origin_(origin) {
    constexpr int kGzipWrapper = 16;
    if (inflateInit2(&zlib_, MAX_WBITS + kGzipWrapper) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&zlib_); }

  std::size_t read(std::span<char> room) override {
    zlib_.next_out = reinterpret_cast<Bytef*>(room.data());
    zlib_.avail_out = static_cast<uInt>(room.size());
    while (zlib_.avail_out == room.size()) {
      const std::string_view input = packed_.peek();
      if (between_streams_ && input.empty()) break;
      if (between_streams_ && input[0] == '\0') {  // tapes and some servers pad with zeros
        packed_.consume(1);
      } else {
        inflate_from(input);
      }
    }
    unpacked_ += room.size() - zlib_.avail_out;
    origin_.check_expansion(unpacked_);
    return room.size() - zlib_.avail_out;
  }

 private:
  void inflate_from(std::string_view input) {
    zlib_.next_in = reinterpret_cast<const Bytef*>(input.data());
    zlib_.avail_in = static_cast<uInt>(input.size());
    const int status = inflate(&zlib_, Z_NO_FLUSH);
    packed_.consume(input.size() - zlib_.avail_in);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      origin_.refuse_damaged("gzip", zlib_.msg != nullptr ? zlib_.msg : "it ends too soon");
    }
    between_streams_ = status == Z_STREAM_END;
    if (between_streams_) inflateReset(&zlib_);
  }

  ByteStream packed_;
  const Origin& origin_;
  z_stream zlib_{};
  bool between_streams_ = false;
  std::uint64_t unpacked_ = 0;
};

}  // namespace

void Origin::check_expansion(std::uint64_t unpacked_bytes) const {
  if (unpacked_bytes <= kFreeExpansion + kMostExpansion * bytes_read) return;
  refuse("{} expands past the limit of {} times its size; if it is sound, unpack it first", name,
         kMostExpansion);
}

void Origin::refuse_damaged(std::string_view what, std::string_view cause) const {
  refuse("{}: the {} data is cut short or damaged ({}); download or copy it again", name, what, cause);
}

void refuse_foreign(std::string_view place) {
  refuse(
      "{}: this is no kind of file that tcim reads, or a damaged download; save its table as CSV, as with "
      "pandas.read_excel(FILE).to_csv('edges.csv', index=False), or read_parquet, read_json or read_html",
      place);
}

std::string input_name(const std::filesystem::path& file) {
  return file == "-" ? "standard input" : file.string();
}

std::unique_ptr<ByteSource> open_file(const std::filesystem::path& file, Origin& origin,
                                      std::optional<IndexRange> bytes) {
  return std::make_unique<FileSource>(file, origin, bytes);
}

void ByteStream::fill(std::size_t bytes) {
  if (!source_) return;
  std::size_t size = buffer_.size() - start_;
  if (start_ > 0) std::memmove(buffer_.data(), buffer_.data() + start_, size);
  start_ = 0;
  while (source_ && size < bytes) {
    buffer_.resize(size + kBlock);
    const std::size_t added = source_->read({buffer_.data() + size, kBlock});
    if (added == 0) source_.reset();
    size += added;
    origin_->report_progress();
  }
  buffer_.resize(size);
}

std::unique_ptr<ByteSource> open_gzip(ByteStream packed, const Origin& origin) {
  return std::make_unique<GzipSource>(std::move(packed), origin);
}

}  // namespace tcim
