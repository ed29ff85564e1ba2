// The distance-based model: a tied node follows one of its nearest seeds, each as likely as the others.
#include <algorithm>
#include <numeric>

#include "problem/models/built_in.hpp"

namespace tcim {
namespace {

class DistanceRule : public TieRule {
  std::string name() const override { return "distance"; }
  TieDetail detail() const override { return TieDetail::Counts; }
  bool is_thread_safe() const override { return true; }

  double score(const Tie& tie, std::span<const std::uint8_t> seeded) const override {
    return share_of(tie, seeded, 0);
  }

  void score_additions(const Tie& tie, std::span<const std::uint8_t> seeded,
                       std::span<const std::uint32_t> /*added*/, std::span<double> scores) const override {
    std::fill(scores.begin(), scores.end(), share_of(tie, seeded, 1));
  }

  static double share_of(const Tie& tie, std::span<const std::uint8_t> seeded, std::uint32_t more) {
    const auto ours = static_cast<double>(std::accumulate(seeded.begin(), seeded.end(), more));
    return ours / (ours + tie.rivals);
  }
};

}  // namespace

std::shared_ptr<const TieRule> make_distance_rule() { return std::make_shared<DistanceRule>(); }

}  // namespace tcim
