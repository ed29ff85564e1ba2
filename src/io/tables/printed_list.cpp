#include "io/tables/cells.hpp"

namespace tcim {
namespace {

std::optional<std::string> take_quoted_item(std::string_view& text) {
  std::string item;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == text[0]) {
      text.remove_prefix(i + 1);
      return item;
    }
    if (text[i] == '\\' && i + 1 < text.size() && (text[i + 1] == text[0] || text[i + 1] == '\\')) ++i;
    item += text[i];
  }
  return std::nullopt;
}

std::optional<std::string> take_item(std::string_view& text, std::string_view ends) {
  // NumPy 2 prints np.int64(3) and np.str_('ash').
  const bool wrapped = text.starts_with("np.") && text.find('(') < text.find_first_of(ends);
  if (wrapped) text.remove_prefix(text.find('(') + 1);
  std::optional<std::string> item;
  if (text.starts_with('\'') || text.starts_with('"')) {
    item = take_quoted_item(text);
  } else {
    const std::string_view bare = text.substr(0, text.find_first_of(wrapped ? ")" : ends));
    if (bare.empty() || bare.find_first_of("[](){}:'\"") != std::string_view::npos) return std::nullopt;
    item = trimmed(bare);
    text.remove_prefix(bare.size());
  }
  if (wrapped && !text.starts_with(')')) return std::nullopt;
  text.remove_prefix(wrapped ? 1 : 0);
  return item;
}

}  // namespace

std::optional<std::vector<std::string>> parse_printed_list(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with("array([") && text.ends_with(')'))
    text = text.substr(0, text.rfind(']') + 1).substr(std::min(text.find('['), text.rfind(']') + 1));
  if (text.size() < 2 || !is_listed(std::string{text.front(), text.back()}, "[] () {}")) return std::nullopt;
  text = trimmed(text.substr(1, text.size() - 2));
  const std::string_view ends = text.find(',') != std::string_view::npos ? "," : " \t\r\n";
  std::vector<std::string> items;
  while (!text.empty()) {
    std::optional<std::string> item = take_item(text, ends);
    if (!item) return std::nullopt;
    items.push_back(std::move(*item));
    text = trimmed(text);
    if (text.starts_with(',')) text = trimmed(text.substr(1));
  }
  return items;
}

std::vector<Attribute> numeric_attributes(std::string_view list) {
  std::vector<Attribute> attributes;
  std::ptrdiff_t depth = 0;
  while (!list.empty()) {
    const std::string_view start = list;
    if (list[0] != '\'' && list[0] != '"') {
      depth += static_cast<int>(contains("{[(", list.substr(0, 1))) -
               static_cast<int>(contains("}])", list.substr(0, 1)));
      list.remove_prefix(1);
    } else if (!take_quoted_item(list)) {
      break;
    } else if (depth == 1 && list.starts_with(':')) {
      std::string_view value = trimmed(list.substr(1, list.find_first_of(",}") - 1));
      if (value.size() > 2 && value[0] == '\'') value = value.substr(1, value.size() - 2);
      const std::optional<double> number = parse_value(value, '.');
      if (number) attributes.push_back({start.substr(1, start.size() - list.size() - 2), *number});
    }
  }
  return attributes;
}

}  // namespace tcim
