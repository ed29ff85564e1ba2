#include <gtest/gtest.h>

#include <cstdlib>

#include "support/test_cluster.hpp"
#include "tcim/launch.hpp"

namespace {
std::shared_ptr<tcim::Cluster> cluster;
}

const std::shared_ptr<tcim::Cluster>& tcim::all_ranks() { return cluster; }

int main(int argc, char** argv) {
  const tcim::Launch ranks;
  cluster = ranks.context().cluster;
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  cluster.reset();
  const bool skipped = testing::UnitTest::GetInstance()->skipped_test_count() > 0;
  return skipped && std::getenv("TCIM_FORBID_SKIPS") != nullptr ? 1 : status;
}
