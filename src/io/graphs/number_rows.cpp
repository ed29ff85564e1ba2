#include "io/graphs/readers.hpp"

#include <bit>
#include <cstring>

namespace tcim {
namespace {

constexpr std::size_t kMostColumns = 4;
constexpr std::size_t kLongestNumber = 32;

// No row is begun nearer than this to the buffer's end, so nothing below checks bounds.
constexpr std::size_t kMargin = kMostColumns * (kLongestNumber + 2);

// Parses up to eight digits in one 64-bit word (SWAR), and returns how many there were.
unsigned take_digits(const char* text, std::uint64_t& number) {
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  word ^= 0x3030303030303030;
  const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
  const unsigned digits = std::countr_zero(others) / 8;
  word = word << (32 - 4 * digits) << (32 - 4 * digits);  // in two steps, as a shift by 64 is undefined
  word = (word * (10 * 0x100 + 1)) >> 8 & 0x00FF00FF00FF00FF;
  word = (word * (100 * 0x10000 + 1)) >> 16 & 0x0000FFFF0000FFFF;
  number = (word * (10000 * 0x100000000 + 1)) >> 32;
  return digits;
}

// An id of at most 19 digits with no leading zero. A longer one is left with a digit at `text`.
[[gnu::always_inline]] inline bool take_id(const char*& text, std::uint64_t& id) {
  const char* const start = text;
  text += take_digits(text, id);
  if (text - start == 8) {
    while (is_digit(*text) && text - start < 19) id = id * 10 + (*text++ - '0');
  }
  return text != start && (*start != '0' || text == start + 1);
}

bool take_number(const char*& text, char separator, double& number) {
  const char* const start = text;
  while (*text > ' ' && *text != separator && text < start + kLongestNumber) ++text;
  const std::optional<double> parsed = parse_real({start, text});
  if (parsed) number = *parsed;
  return parsed.has_value();
}

bool take_line_end(const char*& text) {
  if (*text == ' ') ++text;
  if (*text == '\r') ++text;
  return *text++ == '\n';
}

}  // namespace

bool suits_number_rows(const EdgeColumns& columns, std::size_t width) {
  const auto is_plain = [&](std::optional<std::size_t> column) {
    return !column || (*column < width && columns.decimal_mark == '.');
  };
  return std::endian::native == std::endian::little && columns.source == 0 && columns.target == 1 &&
         width <= kMostColumns && !columns.direction && !columns.tie && !columns.in_attributes &&
         is_plain(columns.value) && is_plain(columns.length);
}

std::uint64_t read_number_rows(TextInput& input, char separator, const EdgeColumns& columns,
                               std::size_t width, GraphBuilder& builder) {
  const std::string_view buffer = input.peek(kMargin);
  if (buffer.size() < kMargin) return 0;
  const char other_separator = separator == kBlanks ? '\t' : separator;
  const auto take_separator = [=](const char*& text) {
    const char c = *text++;
    return c == separator || c == other_separator;
  };
  const std::size_t value = columns.value.value_or(0);
  const std::size_t length = columns.length.value_or(0);
  const std::uint64_t first_line = input.line() + 1;
  const char* const last = buffer.data() + buffer.size() - kMargin;
  const char* row = buffer.data();
  std::uint64_t rows = 0;
  std::array<double, kMostColumns> numbers{};
  while (row <= last) {
    const char* text = row;
    std::uint64_t source = 0;
    std::uint64_t target = 0;
    if (!take_id(text, source) || !take_separator(text) || !take_id(text, target)) break;
    if (width > 2 && (!take_separator(text) || !take_number(text, separator, numbers[2]))) break;
    if (width > 3 && (!take_separator(text) || !take_number(text, separator, numbers[3]))) break;
    if (!take_line_end(text) || (columns.skips_zeros && numbers[value] == 0)) break;
    row = text;
    builder.set_line(first_line + rows++);
    value > 0 ? builder.add_edge(source, target, numbers[value]) : builder.add_edge(source, target);
    if (length > 0) builder.add_length(numbers[length]);
  }
  input.skip(row - buffer.data(), rows);
  return rows;
}

}  // namespace tcim
