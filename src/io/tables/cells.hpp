// What one cell of a table says: a number, a price, a truth, or nothing.
#pragma once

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

}  // namespace tcim
