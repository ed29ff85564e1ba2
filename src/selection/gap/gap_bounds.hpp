// Turns the relaxation's bound on a pool into a bound on the true gap. See docs/models.md for the proof.
#pragma once

#include "selection/gap/relaxation.hpp"
#include "selection/greedy/greedy.hpp"
#include "tcim/select.hpp"

namespace tcim {

inline constexpr std::size_t kUsualPasses = 30;

// The greedy's seeds, and the pool that picked them.
struct PickedSeeds {
  const GreedyResult& picked;
  std::size_t sentinels;
  std::uint64_t samples;
};

// All are in nodes, or in value.
struct GapBounds {
  double lower;   // Our gain is at least this.
  double upper;   // The optimum is at most this.
  double excess;  // The optimum is at most this much above our gain.

  double relative() const { return excess / (lower + excess); }
};

// Tests seeds on a pool that is independent of them. Each of the three bounds fails with probability e^-a.
class GapTest {
 public:
  GapTest(const Problem& problem, const PickedSeeds& seeds, const SamplePool& checking, double a);

  // Stops once it has proved either gap. With `may_quit`, it also stops if that looks out of reach.
  GapBounds prove(double relative, double absolute, bool may_quit, std::size_t passes = kUsualPasses);

 private:
  const Problem& problem_;
  std::uint64_t samples_;
  double a_;
  Incumbent incumbent_;
  Relaxation relaxation_;
};

// The relative gap that the same bound leaves on the picking pool, with no sampling error. More samples do
// not close that part. It stops once it has shown that the floor is at most `enough`.
double gap_floor(const Problem& problem, const PickedSeeds& seeds, const SamplePool& picking, double a,
                 double enough);

// About the relative gap that sampling error alone leaves, at this score.
double sampling_error(double score, double a);

}  // namespace tcim
