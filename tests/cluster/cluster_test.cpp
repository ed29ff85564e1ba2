#include <gtest/gtest.h>

#include <numeric>

#include "cluster/machine_memory.hpp"
#include "support/test_cluster.hpp"
#include "tcim/error.hpp"

namespace tcim {
namespace {

TEST(DistributedCluster, CutsCollectivesIntoPieces) {
  Cluster& cluster = *all_ranks();
  const SmallPieces pieces(cluster);
  const std::uint64_t ranks = cluster.ranks();
  std::vector<std::uint64_t> wide(1001);
  std::vector<std::uint32_t> narrow(1001);
  std::iota(wide.begin(), wide.end(), (std::uint64_t{1} << 40) + cluster.rank());
  std::iota(narrow.begin(), narrow.end(), 0);
  std::vector<std::uint64_t> largest = wide;
  std::string text = cluster.is_root() ? std::string(1000, 'a') + 'z' : "";
  cluster.sum(wide);
  cluster.sum(narrow);
  cluster.max(largest);
  cluster.broadcast(text);
  for (std::uint64_t i = 0; i < wide.size(); ++i) {
    EXPECT_EQ(wide[i], ranks * ((std::uint64_t{1} << 40) + i) + ranks * (ranks - 1) / 2);
    EXPECT_EQ(narrow[i], ranks * i);
    EXPECT_EQ(largest[i], (std::uint64_t{1} << 40) + i + ranks - 1);
  }
  EXPECT_EQ(text, std::string(1000, 'a') + 'z');
}

TEST(DistributedCluster, RoutesEachValueToItsRankAndConcatenatesUnequalParts) {
  Cluster& cluster = *all_ranks();
  const SmallPieces pieces(cluster);
  const auto values_of = [](std::uint32_t rank) {
    std::vector<std::uint32_t> values(rank == 1 ? 0 : 500 + 300 * rank);
    std::iota(values.begin(), values.end(), 7 * rank);
    return values;
  };
  std::vector<std::uint32_t> all;
  std::vector<std::uint32_t> expected;
  const std::uint32_t ranks = cluster.ranks();
  for (std::uint32_t rank = 0; rank < ranks; ++rank) {
    for (const std::uint32_t value : values_of(rank)) {
      all.push_back(value);
      if (std::cmp_equal(value % ranks, cluster.rank())) expected.push_back(value / ranks);
    }
  }
  EXPECT_EQ(cluster.concatenate(values_of(cluster.rank())), all);
  std::vector<std::uint32_t> received;
  cluster.route(values_of(cluster.rank()), [&](std::span<const std::uint32_t> part) {
    received.insert(received.end(), part.begin(), part.end());
  });
  std::sort(received.begin(), received.end());
  std::sort(expected.begin(), expected.end());
  EXPECT_EQ(received, expected);
}

TEST(DistributedCluster, OneRanksFailureReachesAllAtAnyDepth) {
  Cluster& cluster = *all_ranks();
  for (int failing_step = 0; failing_step < 4; ++failing_step) {
    const auto step = [&](int number) {
      if (number == failing_step && cluster.rank() == cluster.ranks() - 1) throw InputError("only here");
      cluster.sum_of(1);
    };
    try {
      cluster.together([&] {
        step(0);
        const MachineMemory memory(call_on_all_ranks(), 1000, "a test");
        cluster.together([&] {
          step(1);
          cluster.together([&] { step(2); });
        });
        step(3);
      });
      ADD_FAILURE() << "nothing was thrown";
    } catch (const InputError& error) {
      EXPECT_STREQ(error.what(), "only here");
    }
    EXPECT_EQ(cluster.sum_of(1), static_cast<std::uint64_t>(cluster.ranks()));
  }
}

TEST(DistributedCluster, AFailureAfterTheLastCollectiveLeavesNoRankFreeingAWindow) {
  Cluster& cluster = *all_ranks();
  const auto work = [&] {
    const MachineMemory memory(call_on_all_ranks(), 1000, "a test");
    if (cluster.is_root()) throw RunError("only here");
  };
  EXPECT_THROW(cluster.together(work), RunError);
  EXPECT_EQ(cluster.window_bytes, 0U);
}

TEST(DistributedCluster, AFailureOfOneRankWorkingAloneReachesAll) {
  Cluster& cluster = *all_ranks();
  EXPECT_THROW(cluster.on_root([] { Cluster().together([] { throw InputError("alone"); }); }), InputError);
  EXPECT_EQ(cluster.sum_of(1), static_cast<std::uint64_t>(cluster.ranks()));
}

TEST(DistributedCluster, KeepsTheKindOfAFailure) {
  Cluster& cluster = *all_ranks();
  EXPECT_THROW(cluster.on_root([] { throw Stopped("stop"); }), Stopped);
  EXPECT_THROW(cluster.on_root([] { throw std::bad_alloc(); }), RunError);
}

TEST(DistributedSharedWork, GivesEachIndexOnceEvenIfARankIdles) {
  const Call& call = call_on_all_ranks();
  for (const bool only_root_works : {false, true}) {
    for (const std::uint64_t size : {0, 2, 100'000}) {
      SharedWork work(call, {5, 5 + size});
      std::vector<std::uint32_t> taken(size);
      if (call.cluster.is_root() || !only_root_works) {
        for (IndexRange next = work.take(3); !next.empty(); next = work.take(3)) {
          for (; !next.empty(); ++next.begin) ++taken.at(next.begin - 5);
        }
      }
      call.cluster.sum(taken);
      EXPECT_EQ(taken, std::vector<std::uint32_t>(size, 1));
    }
  }
}

TEST(DistributedMachineMemory, EveryRankSeesWhatEachFilled) {
  const Call& call = call_on_all_ranks();
  constexpr std::size_t kBytes = 20'000'003;  // enough for huge pages
  MachineMemory memory(call, kBytes, "a test");
  const IndexRange own = memory.parts_to_fill(kBytes);
  for (std::size_t i = own.begin; i < own.end; ++i) memory.bytes()[i] = static_cast<std::byte>(i % 251);
  memory.publish(memory.bytes().subspan(own.begin, own.size()));
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < kBytes; ++i)
    wrong += memory.bytes()[i] != static_cast<std::byte>(i % 251) ? 1 : 0;
  EXPECT_EQ(wrong, 0U);
}

}  // namespace
}  // namespace tcim
