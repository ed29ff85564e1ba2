// A file as lines of UTF-8, however it was packed and encoded.
#pragma once

#include "io/bytes/byte_stream.hpp"

namespace tcim {

class TextInput {
 public:
  // `origin` must outlive this.
  TextInput(std::unique_ptr<ByteSource> bytes, Origin& origin);

  const Origin& origin() const { return origin_; }
  const std::string& name() const { return origin_.name; }

  // The name's extension in lower case, such as ".mtx", not counting that of a compression.
  std::string extension() const;

  // The compressions, archives and encodings around the text, outermost first, such as "gzip" and "UTF-16LE".
  const std::vector<std::string>& wrappings() const { return wrappings_; }

  // Text not yet consumed, and not yet checked: at least `bytes`, unless the end comes first.
  std::string_view peek(std::size_t bytes) { return stream_.peek(bytes); }

  // Consumes whole lines that the caller has parsed from peek().
  void skip(std::size_t bytes, std::uint64_t lines) {
    stream_.consume(bytes);
    line_ += lines;
  }

  // The next line, without its LF, CRLF or CR. Valid until the next call.
  std::optional<std::string_view> next_line();

  // The same within a quote that opened on `first_line`, and has so many `bytes` so far.
  std::string_view next_line_in_quote(std::uint64_t first_line, std::size_t bytes);

  // All the remaining text.
  std::string rest();

  // Refuses text that starts as a web page, a document or a program's notation does.
  void refuse_notations(std::string_view start) const;

  // The number of the line last consumed.
  std::uint64_t line() const { return line_; }

  template <class... Arguments>
  [[noreturn]] void refuse_at(std::uint64_t line, fmt::format_string<Arguments...> message,
                              Arguments&&... arguments) const {
    refuse("{}: {}", origin_.locate(line).text(),
           fmt::format(message, std::forward<Arguments>(arguments)...));
  }

  template <class... Arguments>
  [[noreturn]] void refuse_line(fmt::format_string<Arguments...> message, Arguments&&... arguments) const {
    refuse_at(line_, message, std::forward<Arguments>(arguments)...);
  }

 private:
  void unpack();
  void check(std::string_view text) const;
  bool is_binary(unsigned char byte) const { return byte < '\t' && (byte != 1 || !has_hive_separator_); }

  Origin& origin_;
  ByteStream stream_;
  std::vector<std::string> wrappings_;
  std::uint64_t line_ = 0;
  bool has_hive_separator_ = false;  // Its first line has the byte 1, which otherwise marks binary data.
};

}  // namespace tcim
