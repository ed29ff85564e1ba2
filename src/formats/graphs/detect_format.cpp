#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/readers.hpp"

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

// Empty if some word is not a whole number.
std::vector<std::uint64_t> whole_numbers(std::string_view line) {
  std::vector<std::uint64_t> numbers;
  for (std::string_view word; !(word = take_word(line)).empty();) {
    const std::optional<std::uint64_t> number = parse_whole(word);
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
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
bool has_metis_lines(const Opening& opening, const std::vector<std::uint64_t>& header) {
  std::set<std::size_t> lengths;
  std::uint64_t numbers = 0;
  std::uint64_t last_node = 0;
  for (std::size_t node = 1; node < opening.lines.size(); ++node) {
    if (opening.lines[node].empty()) continue;
    std::size_t length = 0;
    for (std::string_view rest = opening.lines[node]; !rest.empty(); ++length) {
      if (!parse_real(take_word(rest))) return false;
    }
    lengths.insert(length);
    numbers += length;
    last_node = node;
  }
  if (last_node > header[0]) return false;
  if (!opening.complete) return lengths.size() > 3;
  const std::uint64_t flags = header.size() > 2 ? header[2] : 0;
  const std::uint64_t per_node =
      flags / 100 + flags / 10 % 10 * (header.size() > 3 ? std::max<std::uint64_t>(header[3], 1) : 1);
  const bool like_edges = lengths.size() <= 1 && lengths.count(1) == 0;
  return !like_edges && numbers == header[1] * 2 * (1 + flags % 10) + header[0] * per_node;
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
  for (const char* root : {"gexf", "graphml"}) {
    if (first.starts_with('<') && !has("<html") &&
        (has(std::string("<") + root) || has(std::string(":") + root)))
      return root;
  }
  if (first.starts_with("*vertices") || first.starts_with("*network")) return "pajek";
  if (is_gml(opening)) return "gml";
  input.refuse_notations(opening.text);
  if (is_listed(extension, ".lgl .tgf") || is_tgf(opening)) refuse_foreign(input.name());
  for (const std::string_view format : {"gml", "graphml", "gexf", "sif"}) {
    if (extension.size() > 1 && extension.substr(1) == format) return format;
  }
  if (extension == ".adjlist") return "adjacency-list";
  // A title above the sections must not turn them into edges.
  if (has("\n*vertices")) return "pajek";

  const std::vector<std::uint64_t> header = whole_numbers(first);
  if (extension == ".mtx" && header.size() == 3) return "matrix-market";
  const bool metis_header = header.size() >= 2 && header.size() <= 4;
  if (metis_header && (extension == ".graph" || extension == ".metis" || has_metis_lines(opening, header)))
    return "metis";
  return "edge-list";
}

}  // namespace tcim
