#pragma once

#include "problem/problem.hpp"

namespace tcim {

// Asks the question's rule for scores, and checks and rounds them. A rule may take long over a large tie, so
// it is asked in portions, between which the call can stop.
class TieScorer {
 public:
  explicit TieScorer(const Problem& problem) : rule_(problem.question.rule), call_(problem.call) {}

  // Of a tie in which some tied node is seeded.
  Score score(const Tie& tie, std::span<const std::uint8_t> seeded) const {
    return rounded(rule_.score(tie, seeded));
  }

  // Calls take(i, score) with the score that the tie would have if added[i] were seeded too.
  template <class Take>
  void score_additions(const Tie& tie, std::span<const std::uint8_t> seeded,
                       std::span<const std::uint32_t> added, const Take& take) {
    // The work of one `score`, which is what a rule that has no quicker way spends on each addition.
    const auto each = static_cast<double>(tie.tied + tie.edges.size());
    for (std::size_t first = 0; first < added.size();) {
      std::size_t count = added.size() - first;
      if (static_cast<double>(count) * each > portion_) count = 1 + static_cast<std::size_t>(portion_ / each);
      if (chances_.size() < count) chances_.resize(count);
      rule_.score_additions(tie, seeded, added.subspan(first, count), {chances_.data(), count});
      for (std::size_t i = 0; i < count; ++i) take(first++, rounded(chances_[i]));
      work_ += static_cast<double>(count) * each;
      if (work_ >= portion_) check_in();
    }
  }

 private:
  Score rounded(double chance) const {
    if (!(chance >= 0 && chance <= 1)) refuse_score(chance);
    return (static_cast<Score>(chance * (2 * kWholeScore)) + 1) / 2;
  }

  [[noreturn]] void refuse_score(double chance) const {
    refuse("the model '{}' scored a tie {}; a score must lie between 0 and 1", rule_.name(), chance);
  }

  void check_in() {
    constexpr double kWantedSeconds = 0.02;
    constexpr double kMostGrowth = 16;
    portion_ = std::exchange(work_, 0) * std::min(kMostGrowth, kWantedSeconds / clock_.lap());
    call_.stop_if_asked();
  }

  const TieRule& rule_;
  const Call& call_;
  std::vector<double> chances_;
  double portion_ = 1 << 12;  // of work; it grows while it takes little time
  double work_ = 0;
  Stopwatch clock_;
};

}  // namespace tcim
