#pragma once

#include "io/graphs/text_graphs.hpp"

namespace tcim {

// Bytes from memory, at most `piece` at a time, as a pipe would give them.
class TextSource : public ByteSource {
 public:
  TextSource(std::string_view text, Origin& origin, std::size_t piece = 1 << 20)
      : text_(text), origin_(origin), piece_(piece) {}

  std::size_t read(std::span<char> room) override {
    const std::size_t bytes = text_.copy(room.data(), std::min(room.size(), piece_));
    text_.remove_prefix(bytes);
    origin_.bytes_read += bytes;
    return bytes;
  }

 private:
  std::string_view text_;
  Origin& origin_;
  std::size_t piece_;
};

inline GraphData read_text_graph(TextInput& input, const ReadOptions& options) {
  GraphBuilder builder("", "", options, input.origin().callbacks);
  read_text_graph(input, options, builder);
  return builder.finish();
}

}  // namespace tcim
