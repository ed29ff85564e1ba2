#pragma once

#include <atomic>
#include <cstddef>
#include <future>

namespace tcim {

// Has a second thread take the page faults of memory that is about to be filled. For a large text graph they
// cost as much as the parsing. Pages owns it, and ends it before the memory moves or goes.
class TouchAhead {
 public:
  TouchAhead(void* first, std::size_t bytes);
  TouchAhead(const TouchAhead&) = delete;
  TouchAhead& operator=(const TouchAhead&) = delete;
  ~TouchAhead() { called_off_ = true; }

 private:
  std::atomic<bool> called_off_ = false;
  std::future<void> touching_;  // whose destructor waits for the thread
};

}  // namespace tcim
