#include "io/bytes/byte_stream.hpp"

#define ZLIB_CONST
#include <zlib.h>

namespace tcim {
namespace {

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

std::unique_ptr<ByteSource> open_gzip(ByteStream packed, const Origin& origin) {
  return std::make_unique<GzipSource>(std::move(packed), origin);
}

}  // namespace tcim
