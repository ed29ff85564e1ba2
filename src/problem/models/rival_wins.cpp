// The rival wins every tie, as is usual in work on rumours.
#include <algorithm>

#include "problem/models/built_in.hpp"

namespace tcim {
namespace {

class RivalWinsRule : public TieRule {
  std::string name() const override { return "rival-wins"; }
  TieDetail detail() const override { return TieDetail::Counts; }
  bool is_thread_safe() const override { return true; }
  double score(const Tie&, std::span<const std::uint8_t>) const override { return 0; }

  void score_additions(const Tie&, std::span<const std::uint8_t>, std::span<const std::uint32_t>,
                       std::span<double> scores) const override {
    std::fill(scores.begin(), scores.end(), 0);
  }
};

}  // namespace

std::shared_ptr<const TieRule> make_rival_wins_rule() { return std::make_shared<RivalWinsRule>(); }

}  // namespace tcim
