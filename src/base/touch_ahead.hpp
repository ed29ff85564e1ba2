#pragma once

#include <cstddef>
#include <future>

namespace tcim {

// Has a second thread take the page faults of memory that is about to be filled. For a large text graph they
// cost as much as the parsing. It changes no byte, so the memory may move or go in the meantime.
class TouchAhead {
 public:
  // Does nothing for a small range, or while the last one is still under way.
  void start(void* first, std::size_t bytes);

 private:
  std::future<void> touching_;
};

}  // namespace tcim
