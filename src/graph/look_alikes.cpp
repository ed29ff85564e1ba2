#include "graph/look_alikes.hpp"

#include "graph/label_table.hpp"

namespace tcim {
namespace {

constexpr NodeId kMostSearched = 1'000'000;

// The letters under the accents of U+00C0 to U+00FF, or a space for a character that is its own.
constexpr std::string_view kBareLetters = "aaaaaa ceeeeiiii nooooo  uuuuy  aaaaaa ceeeeiiii nooooo  uuuuy y";

}  // namespace

std::string folded(std::string_view label) {
  if (label.ends_with('.')) label.remove_suffix(1);
  std::string plain;
  const auto byte = [&](std::size_t i) {
    return i < label.size() ? static_cast<unsigned char>(label[i]) : 0;
  };
  for (std::size_t i = 0; i < label.size(); ++i) {
    int c = byte(i);
    const int next = byte(i + 1) & 0x3F;
    if (c == 0xCC || (c == 0xC2 && next == 0x20)) {  // a combining accent, or a no-break space
      c = ' ';
      ++i;
    } else if (c == 0xC3 && kBareLetters[next] != ' ') {
      c = static_cast<unsigned char>(kBareLetters[next]);
      ++i;
    } else if (c == 0xEF && (next == 0x3C || next == 0x3D)) {  // U+FF00 on repeats ASCII from the space
      c = ' ' + (next - 0x3C) * 64 + (byte(i + 2) & 0x3F);
      i += 2;
    }
    if (c != ' ' && c != '\t') plain += static_cast<char>(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
  }
  return plain;
}

std::optional<std::pair<NodeId, NodeId>> find_look_alikes(const Labels& labels, ProgressTicker& ticker) {
  if (labels.all_numbers || labels.count > kMostSearched) return std::nullopt;
  LabelTable seen;
  for (NodeId node = 0; node < labels.count; ++node, ticker.work()) {
    // Until the first pair, each label is new, and so its index is its node.
    const NodeId earlier = seen.intern(folded(labels[node]));
    if (earlier != node) return std::pair(earlier, node);
  }
  return std::nullopt;
}

std::optional<NodeId> find_look_alike(const Labels& labels, std::string_view label) {
  if (labels.all_numbers || labels.count > kMostSearched) return std::nullopt;
  const std::string wanted = folded(label);
  for (NodeId node = 0; node < labels.count; ++node) {
    if (folded(labels[node]) == wanted) return node;
  }
  return std::nullopt;
}

}  // namespace tcim
