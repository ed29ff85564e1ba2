// Numbers as tables write them: the values of edges, and the prices of nodes.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace tcim {

// "0.5", "0,5" or "50%". As "1,250" may be a thousand and more, that form needs the table's own mark.
std::optional<double> parse_value(std::string_view field, char decimal_mark);

// The decimal mark that `field` shows beyond doubt, if any.
std::optional<char> decimal_mark_of(std::string_view field);

// A number in any of those forms.
bool is_number(std::string_view field);

// Empty, or a word for no value, such as "NA".
bool is_missing(std::string_view field);

// What 1, 0, true, false, yes or no says.
std::optional<bool> truth_of(std::string_view field);

// Whether the field has a value other than 0, false and no.
inline bool says_yes(std::string_view field) { return truth_of(field).value_or(!is_missing(field)); }

// Whether an edge of this type, in Gephi's words, goes one way. Nothing for a word that is not known.
std::optional<bool> is_directed_type(std::string_view type);

// A number, no value, or true or false.
bool is_matrix_cell(std::string_view field);

// Such as "->", between the ends of an edge.
bool is_arrow(std::string_view field);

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

}  // namespace tcim
