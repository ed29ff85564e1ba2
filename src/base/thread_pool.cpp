#include "base/thread_pool.hpp"

#include <cmath>
#include <csignal>
#include <system_error>

#include "base/buffer.hpp"
#include "base/processors.hpp"

namespace tcim {
namespace {

// Starting and ending a thread takes about a twentieth of this time. So if the threads double this often,
// their starts cost about that share of the work that has been done.
constexpr double kSecondsPerDoubling = 0.002;

// Loops often follow one another closely, and waking a thread would take longer than such a pause.
constexpr double kSecondsToSpin = 200e-6;

// Unwinds a task whose loop has failed on another thread.
struct Abandoned {};

template <class Test>
void spin_until(const Test& holds) {
  for (const Stopwatch clock; !holds() && clock.seconds() < kSecondsToSpin;) std::this_thread::yield();
}

}  // namespace

struct ThreadPool::Loop {
  const Task& work;
  const std::size_t tasks;
  const unsigned threads;
  MemoryCeiling* const ceiling = MemoryCeiling::in_force();
  std::atomic<std::size_t> next_task = 1;
  std::atomic<bool> has_failed = false;
  unsigned joined = 1;
  std::exception_ptr error = {};

  void take_tasks(unsigned thread) {
    for (std::size_t task = 0; !has_failed && (task = next_task++) < tasks;) {
      check_in();
      work(task, thread);
    }
  }
};

thread_local ThreadPool::Place ThreadPool::here;

ThreadPool::ThreadPool(unsigned size) : outer_(std::exchange(here, {this})), size_(size) {}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
    ++news_;
  }
  has_news_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
  here = outer_;
}

unsigned ThreadPool::start(unsigned threads) {
  if (thread_count() > 1) here.pool->start_helpers(threads);
  return std::min(threads, thread_count());
}

double ThreadPool::seconds_in_loops() { return here.pool != nullptr ? here.pool->seconds_in_loops_ : 0; }

void ThreadPool::start_helpers(unsigned threads) {
  const auto is_short = [&] { return helpers_.size() + 1 < std::min(threads, size_); };
  if (!is_short()) return;
  // A helper inherits this mask, so the process's signals go to the caller's own threads.
  sigset_t signals;
  sigfillset(&signals);
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&signals, fault);
  sigset_t before;
  pthread_sigmask(SIG_BLOCK, &signals, &before);
  MemoryCeiling::exempt([&] {
    const std::vector<std::uint32_t> cores = cores_of_openmp();
    try {
      while (is_short()) run_on(helpers_.emplace_back([this] { help(); }), cores);
    } catch (const std::system_error&) {
      size_ = static_cast<unsigned>(helpers_.size() + 1);  // The system allows no more, and fewer do as well.
    }
  });
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

void ThreadPool::help() {
  for (std::uint64_t seen = 0;;) {
    spin_until([&] { return news_ != seen; });
    std::unique_lock lock(mutex_);
    has_news_.wait(lock, [&] { return news_ != seen; });
    seen = news_;
    if (is_ending_) return;
    Loop* const loop = open_loop_;
    if (loop == nullptr || loop->joined == loop->threads) continue;
    here = {nullptr, loop, loop->joined++};
    ++busy_helpers_;
    lock.unlock();
    MemoryCeiling::share(loop->ceiling);
    try {
      loop->take_tasks(here.thread);
    } catch (...) {
      if (!loop->has_failed.exchange(true)) loop->error = std::current_exception();
    }
    lock.lock();
    if (--busy_helpers_ == 0) helpers_are_done_.notify_one();
  }
}

void ThreadPool::run(Loop& loop, const std::function<void()>& poll) {
  const Stopwatch clock;
  {
    const std::lock_guard lock(mutex_);
    open_loop_ = &loop;
    ++news_;
  }
  for (std::size_t i = std::min<std::size_t>(helpers_.size(), loop.threads - 1); i > 0; --i)
    has_news_.notify_one();
  here.loop = &loop;
  // The calling thread's own error comes first, because all ranks may have agreed on it already.
  std::exception_ptr own_error;
  try {
    check_in();
    loop.work(0, 0);
    loop.take_tasks(0);
    wait_for_helpers(loop, poll);
  } catch (const Abandoned&) {
    wait_for_helpers(loop, [] {});
  } catch (...) {
    own_error = std::current_exception();
    loop.has_failed = true;
    wait_for_helpers(loop, [] {});
  }
  here.loop = nullptr;
  seconds_in_loops_ += clock.seconds();
  if (own_error || loop.error) std::rethrow_exception(own_error ? own_error : loop.error);
}

void ThreadPool::wait_for_helpers(Loop& loop, const std::function<void()>& poll) {
  const auto are_done = [&] { return busy_helpers_ == 0; };
  spin_until(are_done);
  std::unique_lock lock(mutex_);
  open_loop_ = nullptr;
  while (!helpers_are_done_.wait_for(lock, std::chrono::milliseconds(20), are_done)) {
    lock.unlock();
    if (!loop.has_failed) poll();
    lock.lock();
  }
}

unsigned thread_count() {
  const ThreadPool::Place& here = ThreadPool::here;
  return here.pool != nullptr && here.loop == nullptr ? here.pool->size_ : 1;
}

unsigned thread_number() { return ThreadPool::here.thread; }

bool check_in() {
  const auto [pool, loop, thread] = ThreadPool::here;
  if (loop == nullptr) return true;
  if (loop->has_failed) throw Abandoned();
  if (thread == 0 && pool->helpers_.size() + 1 < loop->threads && loop->next_task < loop->tasks)
    pool->start_helpers(static_cast<unsigned>(
        std::min<double>(loop->threads, std::exp2(pool->age_.seconds() / kSecondsPerDoubling))));
  return thread == 0;
}

void parallel_for(std::size_t tasks, unsigned threads, const Task& work, const std::function<void()>& poll) {
  const ThreadPool::Place& here = ThreadPool::here;
  if (here.pool == nullptr || here.loop != nullptr || tasks < 2 || threads < 2) {
    for (std::size_t task = 0; task < tasks; ++task) work(task, 0);
    return;
  }
  ThreadPool::Loop loop{work, tasks, static_cast<unsigned>(std::min<std::size_t>(threads, tasks))};
  here.pool->run(loop, poll);
}

}  // namespace tcim
