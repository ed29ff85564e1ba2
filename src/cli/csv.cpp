#include "cli/csv.hpp"

namespace tcim {
namespace {

bool is_negative_number(std::string_view text) {
  return text.size() > 1 && text[0] == '-' &&
         text.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

// Spreadsheets may skip blanks before a formula.
bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  return first != std::string_view::npos && text.find_first_of("=+-@\t\r\n") == first &&
         !is_negative_number(text);
}

}  // namespace

std::string csv_field(std::string_view text) {
  // Some locales split at semicolons, and some imports at tabs.
  const bool needs_quotes = text.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  std::string field = needs_quotes ? "\"" : "";
  if (looks_like_formula(text)) field += '\'';
  for (const char character : text) field.append(character == '"' ? 2 : 1, character);
  if (needs_quotes) field += '"';
  return field;
}

}  // namespace tcim
