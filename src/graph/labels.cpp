#include "graph/labels.hpp"

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace tcim {

bool is_whole_number(std::string_view label) {
  return !label.empty() && std::ranges::all_of(label, [](char c) { return c >= '0' && c <= '9'; });
}

bool label_before(std::string_view left, std::string_view right, bool all_numbers) {
  if (all_numbers) {
    const std::string_view a = left.substr(std::min(left.find_first_not_of('0'), left.size()));
    const std::string_view b = right.substr(std::min(right.find_first_not_of('0'), right.size()));
    if (a.size() != b.size()) return a.size() < b.size();
    if (a != b) return a < b;
  }
  return left < right;
}

std::string Labels::operator[](NodeId node) const {
  if (consecutive()) return std::to_string(first + node);
  return {text.data() + offsets[node], text.data() + offsets[node + 1]};
}

std::vector<std::string> Labels::of(std::span<const NodeId> nodes) const {
  // A short label lies within its string, and a longer one has a block of the heap besides.
  const std::size_t mean_bytes = text.size() / std::max<NodeId>(count, 1);
  MemoryCeiling::make_room(nodes.size() * (sizeof(std::string) + (mean_bytes > 12 ? mean_bytes + 16 : 0)));
  std::vector<std::string> labels;
  labels.reserve(nodes.size());
  for (const NodeId node : nodes) labels.push_back((*this)[node]);
  return labels;
}

std::optional<NodeId> Labels::find(std::string_view label) const {
  if (all_numbers && !is_whole_number(label)) return std::nullopt;
  if (consecutive()) {
    const std::optional<std::uint64_t> number = parse_plain_whole(label);
    const bool is_node = number && *number >= first && *number - first < count;
    return is_node ? std::optional(static_cast<NodeId>(*number - first)) : std::nullopt;
  }
  NodeId low = 0;
  for (NodeId high = count; low < high;) {
    const NodeId middle = low + (high - low) / 2;
    if (label_before((*this)[middle], label, all_numbers)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low < count && (*this)[low] == label) return low;
  return std::nullopt;
}

namespace {

std::uint32_t hash_of(std::string_view label) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>()(label));
}

}  // namespace

LabelTable::LabelTable() : slots_(1024), offsets_(1) {}

std::size_t LabelTable::place_of(std::string_view label, std::uint32_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t place = hash & mask;; place = (place + 1) & mask) {
    const Slot slot = slots_[place];
    if (slot.occupant == 0 || (slot.hash == hash && (*this)[slot.occupant - 1] == label)) return place;
  }
}

std::optional<std::uint32_t> LabelTable::find(std::string_view label) const {
  const Slot slot = slots_[place_of(label, hash_of(label))];
  if (slot.occupant == 0) return std::nullopt;
  return slot.occupant - 1;
}

std::uint32_t LabelTable::intern(std::string_view label) {
  const std::uint32_t hash = hash_of(label);
  Slot& slot = slots_[place_of(label, hash)];
  if (slot.occupant != 0) return slot.occupant - 1;
  if (size() == kMostNodes) refuse("the graph has more than the limit of {} nodes", with_commas(kMostNodes));
  text_.append(label);
  offsets_.push_back(text_.size());
  slot = {hash, size()};
  if (size() > slots_.size() / 2) grow();
  return size() - 1;
}

void LabelTable::grow() {
  Buffer<Slot> larger(slots_.size() * 2);
  const std::size_t mask = larger.size() - 1;
  for (const Slot slot : slots_) {
    if (slot.occupant == 0) continue;
    std::size_t place = slot.hash & mask;
    while (larger[place].occupant != 0) place = (place + 1) & mask;
    larger[place] = slot;
  }
  slots_ = std::move(larger);
}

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
