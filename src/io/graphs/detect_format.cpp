#include <cmath>

#include "io/graphs/readers.hpp"

namespace tcim {
namespace {

constexpr std::size_t kLookahead = std::size_t{64} << 10;

// The first lines, trimmed and in lower case.
struct Opening {
  std::string text;
  bool complete = false;                // it is the whole file
  bool matrix_market = false;           // a comment is that format's banner
  std::vector<std::string_view> lines;  // from the first that is neither empty nor a comment; no comments

  explicit Opening(TextInput& input)
      : text(lower_case(input.peek(kLookahead).substr(0, kLookahead))), complete(text.size() < kLookahead) {
    for (std::string_view rest = text; !rest.empty();) {
      const std::size_t end = std::min(rest.find_first_of("\r\n"), rest.size());
      const std::string_view line = trimmed(rest.substr(0, end));
      rest.remove_prefix(std::min(rest.size(), end + (rest.substr(end).starts_with("\r\n") ? 2 : 1)));
      if (line.starts_with('%') || line.starts_with('#')) {
        matrix_market = matrix_market || (lines.empty() && is_matrix_market_banner(line));
      } else if (!line.empty() || !lines.empty()) {
        lines.push_back(line);
      }
    }
  }
};

// Empty if some word is not a number.
std::vector<double> numbers_in(std::string_view line) {
  std::vector<double> numbers;
  while (!line.empty()) numbers.push_back(parse_real(take_word(line)).value_or(-1));
  return std::ranges::count(numbers, -1) > 0 ? std::vector<double>() : numbers;
}

bool is_gml(const Opening& opening) {
  for (std::size_t i = 0; i < opening.lines.size(); ++i) {
    std::string_view rest = opening.lines[i];
    const std::string_view key = take_word(rest);
    if (key.empty() || is_listed(key, "creator version comment")) continue;
    if (rest.empty() && i + 1 < opening.lines.size()) rest = opening.lines[i + 1];
    return key.starts_with("graph[") || (key == "graph" && trimmed(rest).starts_with('['));
  }
  return false;
}

// A METIS file is recognized by lines of differing lengths, whose numbers add up to what the header declares.
bool has_metis_lines(const Opening& opening, std::vector<double> header) {
  header.resize(4);
  std::set<std::size_t> lengths;
  double numbers = 0;
  for (std::size_t node = 1; node < opening.lines.size(); ++node) {
    if (opening.lines[node].empty()) continue;
    const std::size_t length = numbers_in(opening.lines[node]).size();
    if (length == 0 || static_cast<double>(node) > header[0]) return false;
    numbers += static_cast<double>(*lengths.insert(length).first);
  }
  if (!opening.complete) return lengths.size() > 3;
  const auto flag = [&](double digit) { return std::fmod(std::floor(header[2] / digit), 10); };
  return (lengths.size() > 1 || lengths.contains(1)) &&
         numbers ==
             header[1] * 2 * (1 + flag(1)) + header[0] * (flag(100) + flag(10) * std::max(header[3], 1.0));
}

// Trivial Graph Format has a line for each node, then "#", and then the edges.
bool is_tgf(const Opening& opening) {
  const std::size_t mark = std::min(opening.text.find("\n#\n"), opening.text.find("\n#\r"));
  std::set<std::string_view> nodes;
  for (std::string_view line : opening.lines) {
    const bool is_node = static_cast<std::size_t>(line.data() - opening.text.data()) < mark;
    if (!is_node) return nodes.contains(take_word(line)) && nodes.contains(take_word(line));
    if (!nodes.insert(take_word(line)).second) break;
  }
  return false;
}

}  // namespace

std::string_view detect_format(TextInput& input) {
  const Opening opening(input);
  const std::string extension = input.extension();
  if (opening.matrix_market) return "matrix-market";
  if (opening.lines.empty()) return "edge-list";
  const std::string_view first = opening.lines[0];
  const auto has = [&](const std::string& part) { return contains(opening.text, part); };
  const bool is_xml = first.starts_with('<') && !has("<html");
  if (is_xml && (has("<gexf") || has(":gexf"))) return "gexf";
  if (is_xml && (has("<graphml") || has(":graphml"))) return "graphml";
  // A title above the sections must not turn them into edges.
  if (first.starts_with("*vertices") || first.starts_with("*network") || has("\n*vertices")) return "pajek";
  if (is_gml(opening)) return "gml";
  input.refuse_notations(opening.text);
  if (is_listed(extension, ".lgl .tgf") || is_tgf(opening)) refuse_foreign(input.name());
  for (const std::string_view format : {".gml", ".graphml", ".gexf", ".sif"}) {
    if (extension == format) return format.substr(1);
  }
  if (extension == ".adjlist") return "adjacency-list";
  const std::vector<double> header = numbers_in(first);
  if (extension == ".mtx" && header.size() == 3) return "matrix-market";
  const bool metis_header = header.size() >= 2 && header.size() <= 4;
  if (metis_header && (extension == ".graph" || extension == ".metis" || has_metis_lines(opening, header)))
    return "metis";
  return "edge-list";
}

}  // namespace tcim
