#include "io/tables/fields.hpp"

#include "io/bytes/byte_stream.hpp"

namespace tcim {

bool is_attribute_list(std::string_view field) {
  return field.ends_with('}') && (field == "{}" || field.starts_with("{'") || field.starts_with("{\""));
}

std::string_view name_of_separator(char separator) {
  constexpr std::array<std::string_view, kSeparators.size()> kNames{"Ctrl-A", "tabs", "semicolons",
                                                                    "commas", "bars", "spaces"};
  return kNames[std::ranges::find(kSeparators, separator) - kSeparators.begin()];
}

bool Fields::ends_field(std::size_t place) const {
  return place == row_.size() || row_[place] == separator_ || (separator_ == kBlanks && row_[place] == '\t');
}

bool Fields::starts_comment(std::size_t place) const {
  return place < row_.size() && row_[place] == '#' && place > 0 && is_blank(row_[place - 1]) &&
         (place + 1 == row_.size() || is_blank(row_[place + 1]));
}

std::size_t Fields::skip_padding(std::size_t place) const {
  while (place < row_.size() && is_blank(row_[place]) && (separator_ != '\t' || row_[place] != '\t')) ++place;
  return place;
}

// A quote that does not close at the field's end, as in `"Big" Jim`, is part of the text.
// A quote within follows the `escape`, which is a quote by RFC 4180, and a backslash in Spark.
bool Fields::take_quoted(std::size_t& place, char escape) {
  if (place == row_.size() || row_[place] != '"') return false;
  const auto step_at = [&](std::size_t i) {
    return row_[i] == escape && i + 1 < row_.size() && (row_[i + 1] == '"' || row_[i + 1] == escape) ? 2 : 1;
  };
  std::size_t close = place + 1;
  while (close < row_.size() && (row_[close] != '"' || step_at(close) == 2)) close += step_at(close);
  if (close == row_.size()) return false;
  const std::size_t end = separator_ == kBlanks ? close + 1 : skip_padding(close + 1);
  if (!ends_field(end) && !starts_comment(end)) return false;

  unquoted_.reserve(row_.size());
  const std::size_t start = unquoted_.size();
  for (std::size_t i = place + 1; i < close; i += step_at(i)) unquoted_.push_back(row_[i + step_at(i) - 1]);
  fields_.emplace_back(unquoted_.data() + start, unquoted_.size() - start);
  place = end;
  return true;
}

void Fields::take_plain(std::size_t& place) {
  const std::size_t start = place;
  if (fields_.size() == 2 && row_.substr(start).starts_with('{')) {
    const std::string_view list = row_.substr(start, row_.substr(start).rfind('}') + 1);
    if (is_attribute_list(list)) place += list.size();
  }
  while (!ends_field(place) && (row_[place] != '#' || !starts_comment(place))) ++place;
  fields_.push_back(trimmed(row_.substr(start, place - start)));
}

void Fields::split(std::string_view row, char separator) {
  row_ = row;
  separator_ = separator;
  fields_.clear();
  unquoted_.clear();
  rest_ = {};
  for (std::size_t place = 0;; ++place) {
    if (fields_.size() > kMostFields) {
      rest_ = row.substr(place);
      break;
    }
    place = skip_padding(place);
    if (separator == kBlanks && (place == row.size() || starts_comment(place))) break;
    if (!take_quoted(place, '"') && !take_quoted(place, '\\')) take_plain(place);
    if (place == row.size() || starts_comment(place)) break;
  }
  size_ = fields_.size();
  while (size_ > 0 && fields_[size_ - 1].empty()) --size_;
}

}  // namespace tcim
