#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "base/buffer.hpp"

namespace tcim {

// A queue of events by their 64-bit `time`, which never runs backwards (Ahuja, Mehlhorn, Orlin and Tarjan,
// JACM 1990). An event is filed by the highest bit in which its time differs from now, so no gap in time
// costs anything.
template <class Event>
class RadixHeap {
 public:
  // Resets the time to 0. The heap must be empty.
  void rewind() { now_ = 0; }

  // The event must not be earlier than the events last taken.
  void push(const Event& event) {
    const auto bucket = std::bit_width(event.time ^ now_);
    buckets_[bucket].push_back(event);
    highest_ = std::max<std::size_t>(highest_, bucket);
  }

  // Replaces `events` by all of the earliest time. False if there are none.
  bool take_earliest(Buffer<Event>& events) {
    std::size_t first = 0;
    while (first <= highest_ && buckets_[first].empty()) ++first;
    events.clear();
    if (first > highest_) return false;
    if (first > 0) {
      now_ = std::ranges::min(buckets_[first], {}, &Event::time).time;
      for (const Event& event : buckets_[first]) push(event);
      buckets_[first].clear();
    }
    std::swap(events, buckets_[0]);
    return true;
  }

 private:
  std::array<Buffer<Event>, 65> buckets_;
  std::size_t highest_ = 0;
  std::uint64_t now_ = 0;
};

}  // namespace tcim
