#include <gtest/gtest.h>

#include <cstdlib>

#include "cluster/launch.hpp"
#include "support/test_cluster.hpp"

namespace {
const tcim::Launch* launch = nullptr;
}

const std::shared_ptr<tcim::Cluster>& tcim::all_ranks() { return launch->cluster(); }

int main(int argc, char** argv) {
  const tcim::Launch ranks;
  launch = &ranks;
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  const bool skipped = testing::UnitTest::GetInstance()->skipped_test_count() > 0;
  return skipped && std::getenv("TCIM_FORBID_SKIPS") != nullptr ? 1 : status;
}
