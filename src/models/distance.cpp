// The distance-based model: a tied node follows one of its nearest seeds, each as likely as the others.
#include <algorithm>

#include "models/built_in.hpp"

namespace tcim {
namespace {

class DistanceRule : public TieRule {
  std::string name() const override { return "distance"; }
  TieDetail detail() const override { return TieDetail::Counts; }

  double score(const Tie& tie, std::span<const std::uint8_t> seeded) const override {
    const auto ours = static_cast<double>(std::count(seeded.begin(), seeded.end(), 1));
    return ours / (ours + tie.rivals);
  }
};

}  // namespace

std::shared_ptr<const TieRule> make_distance_rule() { return std::make_shared<DistanceRule>(); }

}  // namespace tcim
