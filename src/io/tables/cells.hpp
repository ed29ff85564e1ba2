// What one row of a table says: its fields, the numbers and truths in them, and the names of a header.
#pragma once

#include <array>

#include "io/bytes/words.hpp"

namespace tcim {

// "0.5", "0,5", "50%", "0x1p-1" or "np.float64(0.5)". As "1,250" may be a thousand and more, that form needs
// the table's own mark.
std::optional<double> parse_value(std::string_view field, char decimal_mark);

// The decimal mark that `field` shows beyond doubt, if any.
std::optional<char> decimal_mark_of(std::string_view field);

// A number in any of those forms.
bool is_number(std::string_view field);

// Empty, or a word for no value, such as "NA".
bool is_missing(std::string_view field);

// Whether pandas or Hive would take the word for no value. "Na" and "-" may well be labels.
bool is_missing_marker(std::string_view field);

// Spreadsheets round a long id to "1.23457E+17", and no double holds every id from 2^53 on.
bool has_lost_digits(std::string_view label);

// A whole number, also if it went through a floating-point column.
bool is_id(std::string_view field);

// A date or a time of day.
bool is_date(std::string_view field);

// Seconds or milliseconds that fall in the years 1995 to 2039.
bool is_unix_time(std::string_view field);

// What 1, 0, true, false, yes or no says.
std::optional<bool> truth_of(std::string_view field);

// Whether the field has a value other than 0, false and no.
inline bool says_yes(std::string_view field) { return truth_of(field).value_or(!is_missing(field)); }

// Whether an edge of this type, in Gephi's words, goes one way. Nothing for a word that is not known.
std::optional<bool> is_directed_type(std::string_view type);

// A number, no value, or true or false.
bool is_matrix_cell(std::string_view field);

struct Attribute {
  std::string_view name;
  double value;
};

// The numbers at the top level of NetworkX's {'weight': 0.5, 'kind': 'friend'}.
std::vector<Attribute> numeric_attributes(std::string_view list);

// The decimal mark that `field` shows beyond doubt, if any: "1,250" shows none, and "1,250,000" a point.
std::optional<char> decimal_mark_of_amount(std::string_view field);

// Parses a price such as "$1,250.50", "1.250,50 €" or "1 250". `decimal_mark` applies if the field shows
// none.
std::optional<double> parse_amount(std::string_view field, char decimal_mark);

// The items of a flat list as Python prints one: ['ash', 'oak'], (1, 2), {3}, [1 2 3] or
// array([np.int64(1)]). Nothing if the text is none.
std::optional<std::vector<std::string>> parse_printed_list(std::string_view text);

// The names that headers and attributes use. docs/input.md lists them.
enum class Role { Source, Target, Probability, Weight, Direction, Time, Index, Node, Tie, Other };

// How surely a name means a role. A lower one wins.
enum class Naming {
  Plain,     // "source"
  Relation,  // "follower", which may also count followers
  Weak,      // "node1", which may also be a label
  Loose,     // "from_user_name", by one of its words
  None
};

using Names = std::span<const std::string_view>;

// In lower case, without spaces and punctuation: "From Node" and "from_node" are one name.
std::string plain_name(std::string_view name);

// Whether a word of the name is in the list: "Edge Weight" and "activationProb" each have two words.
bool has_word(std::string_view name, std::string_view list);

// How surely the name means the role, and then its place among the role's names.
std::pair<Naming, std::size_t> rank_as(Role role, std::string_view name);

inline bool names_a(Role role, std::string_view name, Naming least = Naming::Loose) {
  return rank_as(role, name).first <= least;
}

// The column whose name suits `role` best, unless a second is as loose.
std::optional<std::size_t> column_for(Role role, Names names, Naming least = Naming::Loose);

// The column that a user means by a number from 1, or by a name.
std::optional<std::size_t> find_column(std::string_view wanted, Names names, std::size_t width);

bool is_column_name(std::string_view name);

inline bool is_total(std::string_view label) {
  return is_listed(plain_name(label), "total totals grandtotal sum");
}

bool names_both_ends(Names names, Naming least = Naming::Relation);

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
