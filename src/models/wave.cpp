// The wave model: a tied node follows one of the neighbours that the wave reached one step before it.
#include <vector>

#include "models/built_in.hpp"

namespace tcim {
namespace {

class WaveRule : public TieRule {
  std::string name() const override { return "wave"; }
  TieDetail detail() const override { return TieDetail::Paths; }

  double score(const Tie& tie, std::span<const std::uint8_t> seeded) const override {
    // A node's chance is sum / count. The wave never reaches one whose count stays 0.
    struct Mean {
      double sum;
      double count;
    };
    thread_local std::vector<Mean> scratch;
    std::vector<Mean>& means = scratch;
    means.assign(tie.nearer, {0, 0});
    for (const std::uint8_t ours : seeded) means.push_back({1.0 * ours, 1.0 * ours});
    means.insert(means.end(), tie.rivals, {0, 1});

    for (const TieEdge& edge : tie.edges) {
      const Mean sender = means[edge.from];
      if (sender.count == 0) continue;
      means[edge.to].sum += sender.sum / sender.count;
      means[edge.to].count += 1;
    }
    return means[0].sum / means[0].count;
  }
};

}  // namespace

std::shared_ptr<const TieRule> make_wave_rule() { return std::make_shared<WaveRule>(); }

}  // namespace tcim
