// The threads of one call into the library. The calling thread works too, and it alone uses MPI and the
// caller's callbacks. Helper threads start only once the call has lasted long enough to pay for them, and end
// with the call, so a process may fork between calls. GCC's OpenMP would hang in such a child.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "base/index_range.hpp"
#include "base/progress.hpp"

namespace tcim {

// `thread` is below the loop's number of threads, and is 0 on the calling thread.
using Task = std::function<void(std::size_t task, unsigned thread)>;

// How many threads a loop can have here: those of the pool, or 1 inside another loop or where there is none.
unsigned thread_count();

// Runs each task below `tasks` once, on at most `threads` threads, which take the tasks in order. The calling
// thread takes the first, and calls `poll` while it waits for the others. If a task or `poll` throws, the
// other threads leave at their next check_in(), and the error is thrown from here.
void parallel_for(
    std::size_t tasks, unsigned threads, const Task& work, const std::function<void()>& poll = [] {});

// A long task calls this often. It throws if another thread of the loop has failed, and returns whether this
// is the calling thread. There it also starts the helpers, once they are due.
bool check_in();

// The `thread` of the task that is running here, or 0.
unsigned thread_number();

// While it lives, it serves the loops of the thread that made it.
class ThreadPool {
 public:
  explicit ThreadPool(unsigned size);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  // Starts this many threads now, for tasks that wait for one another. Returns how many there can be.
  static unsigned start(unsigned threads);

  // The time that this thread's pool has so far spent in loops.
  static double seconds_in_loops();

 private:
  struct Loop;
  struct Place {
    ThreadPool* pool = nullptr;
    Loop* loop = nullptr;
    unsigned thread = 0;
  };
  friend unsigned thread_count();
  friend unsigned thread_number();
  friend bool check_in();
  friend void parallel_for(std::size_t, unsigned, const Task&, const std::function<void()>&);

  void run(Loop& loop, const std::function<void()>& poll);
  void wait_for_helpers(Loop& loop, const std::function<void()>& poll);
  void start_helpers(unsigned threads);
  void help();

  static thread_local Place here;

  const Place outer_;
  unsigned size_;
  const Stopwatch age_;
  double seconds_in_loops_ = 0;
  std::vector<std::thread> helpers_;

  std::mutex mutex_;
  std::condition_variable has_news_;
  std::condition_variable helpers_are_done_;
  std::atomic<std::uint64_t> news_ = 0;  // It rises with each loop, and at the end.
  std::atomic<unsigned> busy_helpers_ = 0;
  Loop* open_loop_ = nullptr;
  bool is_ending_ = false;
};

// Calls make(number, piece) on all threads, and take(piece) in order on the calling thread, while the others
// make the next ones. It holds twice `most_at_once` pieces at most, and uses each many times.
template <class Piece, class Make, class Take>
void make_and_take(std::size_t pieces, const Make& make, const Take& take,
                   std::size_t most_at_once = SIZE_MAX) {
  const std::size_t at_once =
      thread_count() > 1 ? std::clamp<std::size_t>(most_at_once, 1, std::size_t{4} * thread_count()) : 1;
  std::vector<Piece> making(at_once);
  std::vector<Piece> made(at_once);
  for (std::size_t first = 0, ready = 0; first < pieces || ready > 0; first += ready, making.swap(made)) {
    const std::size_t count = std::min(at_once, pieces - first);
    parallel_for(1 + count, thread_count(), [&](std::size_t task, unsigned) {
      for (std::size_t i = 0; task == 0 && i < ready; ++i) take(made[i]);
      if (task > 0) make(first + task - 1, making[task - 1]);
    });
    ready = count;
  }
}

// Calls work(part) on all threads, for consecutive parts of `all` that have `size` indices at most.
template <class Work>
void for_each_part(IndexRange all, std::uint64_t size, const Work& work) {
  parallel_for((all.size() + size - 1) / size, thread_count(), [&](std::size_t part, unsigned) {
    work(all.overlap({all.begin + part * size, all.begin + (part + 1) * size}));
  });
}

// A value for each thread of a loop. Each is made by its own thread when first needed, so threads that never
// start cost nothing.
template <class T>
class PerThread {
 public:
  PerThread(unsigned threads, std::function<T()> make) : make_(std::move(make)), slots_(threads) {}

  unsigned threads() const { return static_cast<unsigned>(slots_.size()); }

  bool has(unsigned thread) const { return slots_[thread] != nullptr; }

  T& operator[](unsigned thread) {
    std::unique_ptr<Aligned>& slot = slots_[thread];
    if (!slot) slot.reset(new Aligned{make_()});
    return slot->value;
  }

  // Visits those that have been made. No loop may be using them.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const std::unique_ptr<Aligned>& slot : slots_) {
      if (slot) visit(slot->value);
    }
  }

  std::vector<T*> made() const {
    std::vector<T*> all;
    for_each([&](T& value) { all.push_back(&value); });
    return all;
  }

 private:
  // No two threads then write to one cache line.
  struct alignas(128) Aligned {
    T value;
  };

  std::function<T()> make_;
  std::vector<std::unique_ptr<Aligned>> slots_;
};

}  // namespace tcim
