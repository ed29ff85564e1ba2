#include "io/graphs/readers.hpp"

#include <bit>
#include <cstring>

#include "base/thread_pool.hpp"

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

struct SeparatorTaker {
  char separator;
  char other = separator == kBlanks ? '\t' : separator;

  bool operator()(const char*& text) const {
    const char c = *text++;
    return c == separator || c == other;
  }
};

// The rows of two small ids with which a piece of text begins.
struct alignas(128) BareRows {
  Buffer<RawEdge> edges;
  NumberRange ids;
  const char* end = nullptr;  // of the last such row
  std::size_t place = 0;      // among the edges of all pieces

  // It takes the rows that begin before `last`.
  void parse(const char* row, const char* last, SeparatorTaker take_separator) {
    edges.resize(std::max<std::ptrdiff_t>(last - row, 0) / 4 + 1);
    RawEdge* next = edges.data();
    NumberRange found;
    for (const char* text = row; row < last; row = text) {
      std::uint64_t source = 0;
      std::uint64_t target = 0;
      if (!take_id(text, source) || !take_separator(text) || !take_id(text, target) || !take_line_end(text) ||
          (source | target) >= kFirstTextKey)
        break;
      *next = {static_cast<NodeKey>(source), static_cast<NodeKey>(target)};
      found.include(next->source);
      found.include(next++->target);
    }
    edges.resize(next - edges.data());
    ids = found;
    end = row;
  }
};

// The largest files have only such rows, so all threads parse them, each a piece of the text. The pieces grow
// while they hold nothing else, so a row of another kind wastes no more work than has been done.
std::uint64_t read_bare_rows(TextInput& input, SeparatorTaker take_separator, GraphBuilder& builder) {
  constexpr std::size_t kMostBytes = std::size_t{256} << 10;
  std::vector<BareRows> pieces(std::size_t{4} * thread_count());
  std::uint64_t rows = 0;
  for (std::size_t wanted = std::size_t{64} << 10;;
       wanted = std::min(2 * wanted, kMostBytes * pieces.size())) {
    const std::string_view text = input.peek(wanted + kMargin).substr(0, wanted + kMargin);
    if (text.size() < wanted + kMargin) return rows;
    const auto start_of = [&](std::size_t piece) {
      const std::size_t cut = wanted * piece / pieces.size();
      return text.data() + (piece == 0 ? 0 : std::min(text.find('\n', cut - 1), wanted - 1) + 1);
    };
    parallel_for(pieces.size(), thread_count(), [&](std::size_t i, unsigned) {
      pieces[i].parse(start_of(i), start_of(i + 1), take_separator);
    });
    std::size_t used = 0;
    std::size_t count = 0;
    NumberRange ids;
    const char* end = text.data();
    for (; used < pieces.size() && end == start_of(used); end = pieces[used++].end) {
      pieces[used].place = std::exchange(count, count + pieces[used].edges.size());
      ids.include(pieces[used].ids);
    }
    const std::span<RawEdge> room = builder.add_bare_edges(count, ids);
    parallel_for(used, thread_count(), [&](std::size_t i, unsigned) {
      std::ranges::copy(pieces[i].edges, room.data() + pieces[i].place);
    });
    input.skip(end - text.data(), count);
    rows += count;
    if (end < text.data() + wanted) return rows;
  }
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
  const SeparatorTaker take_separator{separator};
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
  constexpr std::uint64_t kLeastRowsToShare = 1000;
  const bool are_bare = width == 2 && row > last && rows >= kLeastRowsToShare && builder.takes_bare_edges();
  return are_bare && thread_count() > 1 ? rows + read_bare_rows(input, take_separator, builder) : rows;
}

}  // namespace tcim
