// One row of a table, split into fields.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <vector>

namespace tcim {

// The separator that stands for any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

// The separators, in the order in which they are tried. The first is Hive's.
inline constexpr std::array kSeparators{'\1', '\t', ';', ',', '|', kBlanks};

// NetworkX's {'weight': 0.5}, which is one field whatever it holds.
bool is_attribute_list(std::string_view field);

// Returns a word such as "tabs".
std::string_view name_of_separator(char separator);

class Fields {
 public:
  Fields() = default;
  Fields(Fields&&) = default;
  Fields& operator=(Fields&&) = default;
  Fields(std::string_view row, char separator) { split(row, separator); }

  // Takes cells that are split already, and outlast this.
  explicit Fields(std::span<const std::string> cells)
      : fields_(cells.begin(), cells.end()), size_(cells.size()) {}

  // Trims the fields, undoes their quotes, and ends at a lone #. Stops one field past kMostFields. The
  // fields last as long as `row` does.
  void split(std::string_view row, char separator);

  // The number of fields without the empty ones at the end, and with them.
  std::size_t size() const { return size_; }
  std::size_t written() const { return fields_.size(); }

  // A field past the end is empty.
  std::string_view operator[](std::size_t i) const { return i < size_ ? fields_[i] : std::string_view(); }
  const std::string_view* begin() const { return fields_.data(); }
  const std::string_view* end() const { return fields_.data() + size_; }

  bool is_quoted(std::size_t i) const {
    return !std::less()((*this)[i].data(), unquoted_.data()) &&
           std::less()((*this)[i].data(), unquoted_.data() + unquoted_.size());
  }

  // The text that split() did not reach, because the row has too many fields.
  std::string_view rest() const { return rest_; }

  operator std::span<const std::string_view>() const { return {begin(), end()}; }

  bool operator==(const Fields& other) const { return std::ranges::equal(*this, other); }

 private:
  bool ends_field(std::size_t place) const;
  bool starts_comment(std::size_t place) const;
  std::size_t skip_padding(std::size_t place) const;
  bool take_quoted(std::size_t& place, char escape);
  void take_plain(std::size_t& place);

  std::string_view row_;
  std::string_view rest_;
  char separator_ = kBlanks;
  std::vector<std::string_view> fields_;
  std::size_t size_ = 0;
  std::vector<char> unquoted_;  // never outgrows its reserve, so views into it hold
};

}  // namespace tcim
