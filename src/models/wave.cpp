// The wave model: a tied node follows one of the neighbours that the wave reached one step before it.
#include <algorithm>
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
    scratch.resize(std::max<std::size_t>(scratch.size(), tie.nearer + tie.tied + tie.rivals));
    Mean* const means = scratch.data();
    // A tie may be large and its paths few, so only the nodes on them are set.
    for (const TieEdge& edge : tie.edges) means[edge.to] = {0, 0};

    for (const TieEdge& edge : tie.edges) {
      Mean sender = means[edge.from];
      if (edge.from >= tie.nearer + tie.tied) {
        sender = {0, 1};
      } else if (edge.from >= tie.nearer) {
        sender.sum = sender.count = seeded[edge.from - tie.nearer];
      }
      means[edge.to].sum += sender.sum / std::max(sender.count, 1.0);
      means[edge.to].count += std::min(sender.count, 1.0);
    }
    return means[0].sum / means[0].count;
  }
};

}  // namespace

std::shared_ptr<const TieRule> make_wave_rule() { return std::make_shared<WaveRule>(); }

}  // namespace tcim
