#include "graph/edge_runs.hpp"

#include <numeric>
#include <tuple>

namespace tcim {
namespace {

RawEdges without_repeats(const RawEdges& edges, EdgeRuns::Repeats& dropped) {
  const auto key_of = [&](std::size_t i) {
    return std::tuple(edges.ends[i].target, edges.ends[i].source, edges.values.empty() ? 0 : edges.values[i],
                      edges.lengths.empty() ? 0 : edges.lengths[i]);
  };
  Buffer<std::size_t> order(edges.ends.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, key_of);
  RawEdges kept;
  for (std::size_t place = 0; place < order.size(); ++place) {
    const std::size_t i = order[place];
    if (place > 0 && key_of(i) == key_of(order[place - 1])) {
      ++(edges.ends[i].source == edges.ends[i].target ? dropped.loops : dropped.edges);
      continue;
    }
    kept.ends.push_back(edges.ends[i]);
    if (!edges.values.empty()) kept.values.push_back(edges.values[i]);
    if (!edges.lengths.empty()) kept.lengths.push_back(edges.lengths[i]);
  }
  return kept;
}

}  // namespace

EdgeRun EdgeRuns::run_of(const RawEdges& edges, std::size_t number) {
  const std::size_t first = number * kRunEdges;
  const auto part = [&](const auto& array) {
    return array.size() == edges.ends.size()
               ? std::span(array).subspan(first, std::min(kRunEdges, array.size() - first))
               : std::span(array).first(0);
  };
  return {part(edges.ends), part(edges.values), part(edges.lengths)};
}

void EdgeRuns::spill(RawEdges& edges) {
  for (std::size_t number = 0; number < runs_in(edges); ++number) {
    const EdgeRun next = run_of(edges, number);
    stored_.push_back({file_->size(), next.ends.size(), next.values.size(), next.lengths.size()});
    for (const auto bytes :
         {std::as_bytes(next.ends), std::as_bytes(next.values), std::as_bytes(next.lengths)})
      file_->append(bytes);
  }
  spilled_ += edges.ends.size();
  edges.clear();
}

void EdgeRuns::append(const Stored& run, RawEdges& edges) const {
  std::uint64_t place = run.place;
  const auto read = [&](auto& array, std::size_t count) {
    array.resize(array.size() + count);
    const std::span<std::byte> room = std::as_writable_bytes(std::span(array).last(count));
    file_->read(std::exchange(place, place + room.size()), room);
  };
  read(edges.ends, run.edges);
  read(edges.values, run.values);
  read(edges.lengths, run.lengths);
}

EdgeRun EdgeRuns::run(std::size_t number) {
  if (number >= stored_.size()) return run_of(last, number - stored_.size());
  room_.clear();
  append(stored_[number], room_);
  return {room_.ends, room_.values, room_.lengths};
}

EdgeRuns::Repeats EdgeRuns::drop_repeats(ProgressTicker& ticker) {
  Repeats dropped;
  std::size_t distinct = 0;
  for (const Stored& stored : std::exchange(stored_, {})) {
    append(stored, last);
    ticker.work(stored.edges);
    if (last.ends.size() < 2 * distinct + kRunEdges) continue;
    last = without_repeats(last, dropped);
    distinct = last.ends.size();
  }
  spilled_ = 0;
  return dropped;
}

void EdgeRuns::move_to(RawEdges& edges) {
  if (edges.ends.empty() && stored_.empty()) return std::swap(edges, last);
  edges.ends.reserve(edges.ends.size() + size());
  for (const Stored& stored : stored_) append(stored, edges);
  edges.ends.append(last.ends);
  edges.values.append(last.values);
  edges.lengths.append(last.lengths);
  last = {};
}

}  // namespace tcim
