#include "graph/raw_graph.hpp"

#include "base/numbers.hpp"
#include "graph/labels.hpp"

namespace tcim {

NodeKey RawGraph::key(std::string_view label) {
  const std::optional<std::uint64_t> number = parse_plain_whole(label);
  if (number && *number < kFirstTextKey) return key(*number);
  return kFirstTextKey + texts.intern(label);
}

std::string RawGraph::respell_decimals(ProgressTicker& ticker) {
  std::string example;
  for (std::uint32_t i = 0; i < texts.size(); ++i, ticker.work()) {
    if (is_whole_number(texts[i])) continue;
    if (!whole_from_decimal(texts[i])) return {};
    if (example.empty()) example = texts[i];
  }
  if (example.empty()) return {};

  const LabelTable spelled = std::exchange(texts, {});
  Buffer<NodeKey> new_keys(spelled.size());
  ticker.repeat(spelled.size(), [&](std::uint64_t i) {
    new_keys[i] = key(whole_from_decimal(spelled[i]).value_or(std::string(spelled[i])));
  });
  for_each_key(ticker, [&](NodeKey& old) {
    if (old >= kFirstTextKey) old = new_keys[old - kFirstTextKey];
  });
  return example;
}

}  // namespace tcim
