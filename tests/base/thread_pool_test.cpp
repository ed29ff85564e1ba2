#include "base/thread_pool.hpp"

#include <gtest/gtest.h>

#include <set>

#include "base/shared_sums.hpp"

namespace tcim {
namespace {

// Returns once `threads` tasks are running at the same time.
void meet(std::atomic<unsigned>& arrived, unsigned threads) {
  for (++arrived; arrived < threads; std::this_thread::yield()) check_in();
}

TEST(ThreadPool, RunsEachTaskOnceOnAThreadWithANumberOfItsOwn) {
  const ThreadPool pool(5);
  for (const unsigned threads : {1, 5, 2, 3}) {
    std::atomic<unsigned> arrived = 0;
    std::vector<int> runs(1000);
    std::vector<std::set<std::thread::id>> ids(threads);
    parallel_for(runs.size(), threads, [&](std::size_t task, unsigned thread) {
      if (task < threads) meet(arrived, threads);
      ++runs[task];
      ids.at(thread).insert(std::this_thread::get_id());
    });
    EXPECT_EQ(runs, std::vector<int>(1000, 1));
    for (const auto& of_number : ids) EXPECT_EQ(of_number.size(), 1U);
    EXPECT_TRUE(ids[0].contains(std::this_thread::get_id()));
  }
}

TEST(ThreadPool, ALoopInsideALoopStaysOnItsThread) {
  const ThreadPool pool(3);
  std::atomic<unsigned> arrived = 0;
  parallel_for(3, 3, [&](std::size_t, unsigned) {
    meet(arrived, 3);
    EXPECT_EQ(thread_count(), 1U);
    parallel_for(9, 3, [id = std::this_thread::get_id()](std::size_t, unsigned thread) {
      EXPECT_TRUE(thread == 0 && id == std::this_thread::get_id());
    });
  });
}

TEST(ThreadPool, AnErrorOnAnyThreadEndsTheEndlessTasksOfTheOthers) {
  const ThreadPool pool(4);
  for (unsigned failing = 0; failing < 4; ++failing) {
    std::atomic<unsigned> arrived = 0;
    const auto work = [&](std::size_t, unsigned thread) {
      meet(arrived, 4);
      if (thread == failing) throw std::range_error("failed");
      meet(arrived, 100);
    };
    EXPECT_THROW(parallel_for(4, 4, work), std::range_error);
  }
}

TEST(ThreadPool, TheCallingThreadPollsWhileItWaits) {
  const ThreadPool pool(2);
  std::atomic<unsigned> arrived = 0;
  const auto work = [&](std::size_t task, unsigned) { meet(arrived, task == 0 ? 2 : 100); };
  EXPECT_THROW(parallel_for(2, 2, work, [] { throw std::range_error("cancelled"); }), std::range_error);
}

TEST(ThreadPool, PiecesAreTakenInOrder) {
  for (const unsigned threads : {1, 2, 5}) {
    const ThreadPool pool(threads);
    for (const std::size_t pieces : {0, 1, 20, 101}) {
      std::size_t taken = 0;
      make_and_take<std::size_t>(
          pieces, [](std::size_t number, std::size_t& piece) { piece = number; },
          [&](std::size_t piece) { EXPECT_EQ(piece, taken++); });
      EXPECT_EQ(taken, pieces);
    }
  }
}

TEST(SharedSums, LoseNothingHoweverSmallTheCaches) {
  constexpr std::uint32_t kPlaces = 1000;
  const auto add_all = [](std::size_t task, const auto& add) {
    for (std::uint32_t i = 0; i < 20000; ++i) add((task * i + i) % kPlaces, std::int64_t{i % 7} - 2);
  };
  std::vector<std::int64_t> expected(kPlaces);
  for (std::size_t task = 0; task < 40; ++task)
    add_all(task, [&](std::uint32_t place, std::int64_t amount) { expected[place] += amount; });

  const ThreadPool pool(4);
  for (const std::size_t slots : {1, 16, 4096}) {
    std::vector<std::int64_t> sums(kPlaces);
    SharedSums<std::int64_t> shared(sums, 4, slots);
    std::atomic<unsigned> arrived = 0;
    parallel_for(40, 4, [&](std::size_t task, unsigned thread) {
      if (task < 4) meet(arrived, 4);
      const auto add = shared.adder(thread);
      add_all(task, add);
      add.flush();
    });
    EXPECT_EQ(sums, expected) << slots;
  }
}

}  // namespace
}  // namespace tcim
