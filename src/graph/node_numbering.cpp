#include "base/ranked_bits.hpp"
#include "graph/raw_graph.hpp"

namespace tcim {
namespace {

// The numbers that are nodes, each less the lowest.
RankedBits numbers_in_use(RawGraph& raw, ProgressTicker& ticker) {
  return {static_cast<NodeKey>(raw.numbers.size()), [&](const auto& add) {
            const auto mark = [add, lowest = raw.numbers.lowest](NodeKey key) {
              if (key < kFirstTextKey) add(key - lowest);
            };
            ticker.repeat(raw.declared.size(), [&](std::uint64_t i) { mark(raw.declared.lowest + i); });
            if (raw.declared.size() < raw.numbers.size()) raw.for_each_key(ticker, mark);
          }};
}

// Visits the numbers in increasing order, as text.
template <class Visit>
void for_each_as_text(const RawGraph& raw, const RankedBits& numbers, ProgressTicker& ticker, Visit visit) {
  numbers.for_each([&](NodeKey number) {
    visit(std::to_string(raw.numbers.lowest + number));
    ticker.work();
  });
}

void store_label(std::string_view label, GraphArrays& arrays) {
  if (arrays.label_offsets.empty()) arrays.label_offsets.push_back(0);
  arrays.label_text.append(label);
  arrays.label_offsets.push_back(arrays.label_text.size());
}

Labels number_by_rank(RawGraph& raw, const RankedBits& numbers, GraphArrays& arrays, ProgressTicker& ticker) {
  Labels labels;
  labels.count = numbers.size();
  if (numbers.size() == raw.numbers.size()) {
    labels.first = raw.numbers.lowest;
    if (labels.first > 0)
      raw.for_each_key(ticker, [first = raw.numbers.lowest](NodeKey& key) { key -= first; });
  } else {
    raw.for_each_key(
        ticker, [&, lowest = raw.numbers.lowest](NodeKey& key) { key = numbers.place_of(key - lowest); });
    for_each_as_text(raw, numbers, ticker, [&](const std::string& label) { store_label(label, arrays); });
  }
  return labels;
}

// A sort key that agrees with label order whenever two keys differ, so most comparisons need not read the
// text.
std::uint64_t order_hint(std::string_view label, bool all_numbers) {
  if (all_numbers) return parse_whole(label).value_or(std::numeric_limits<std::uint64_t>::max());
  std::uint64_t prefix = 0;
  for (std::size_t i = 0; i < 8; ++i) {
    prefix = prefix << 8 | (i < label.size() ? static_cast<unsigned char>(label[i]) : 0U);
  }
  return prefix;
}

// Every key is a text key by now.
Labels number_by_sorting(RawGraph& raw, GraphArrays& arrays, ProgressTicker& ticker) {
  const LabelTable& texts = raw.texts;
  Labels labels;
  labels.count = texts.size();
  bool all_plain = true;
  ticker.repeat(labels.count, [&](std::uint64_t i) {
    labels.all_numbers = labels.all_numbers && is_whole_number(texts[i]);
    all_plain = all_plain && parse_plain_whole(texts[i]);
  });

  struct Entry {
    std::uint64_t hint;
    std::uint32_t index;
  };
  Buffer<Entry> order(labels.count);
  ticker.repeat(labels.count, [&](std::uint32_t i) {
    order[i] = {order_hint(texts[i], labels.all_numbers), i};
  });
  std::sort(order.begin(), order.end(), [&](const Entry& a, const Entry& b) {
    ticker.work();
    return a.hint != b.hint ? a.hint < b.hint
                            : label_before(texts[a.index], texts[b.index], labels.all_numbers);
  });

  if (all_plain && order[labels.count - 1].hint - order[0].hint == labels.count - 1) {
    labels.first = order[0].hint;
  } else {
    ticker.repeat(labels.count, [&](NodeId node) { store_label(texts[order[node].index], arrays); });
  }
  Buffer<NodeId> nodes(labels.count);
  ticker.repeat(labels.count, [&](NodeId node) { nodes[order[node].index] = node; });
  raw.for_each_key(ticker, [&](NodeKey& key) { key = nodes[key - kFirstTextKey]; });
  return labels;
}

}  // namespace

Labels number_nodes(RawGraph& raw, GraphArrays& arrays, ProgressTicker& ticker) {
  const auto as_text = [&](const std::string& number) { return kFirstTextKey + raw.texts.intern(number); };
  // A bitmap over a few huge ids would cost memory by their size.
  const bool sparse = raw.numbers.size() / 64 > raw.edges() + raw.lone_nodes.size() + raw.declared.size();
  if (sparse) {
    ticker.repeat(raw.declared.size(),
                  [&](std::uint64_t i) { as_text(std::to_string(raw.declared.lowest + i)); });
    raw.for_each_key(ticker, [&](NodeKey& key) {
      if (key < kFirstTextKey) key = as_text(std::to_string(key));
    });
  } else if (!raw.numbers.empty()) {
    const RankedBits numbers = numbers_in_use(raw, ticker);
    if (raw.texts.size() == 0) return number_by_rank(raw, numbers, arrays, ticker);
    Buffer<NodeKey> text_keys;
    for_each_as_text(raw, numbers, ticker,
                     [&](const std::string& number) { text_keys.push_back(as_text(number)); });
    raw.for_each_key(ticker, [&](NodeKey& key) {
      if (key < kFirstTextKey) key = text_keys[numbers.place_of(key - raw.numbers.lowest)];
    });
  }
  return number_by_sorting(raw, arrays, ticker);
}

}  // namespace tcim
