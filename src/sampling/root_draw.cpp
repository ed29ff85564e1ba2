#include "sampling/root_draw.hpp"

#include "base/alias_method.hpp"

namespace tcim {

RootDraw::RootDraw(const Question& question) : nodes_(question.rival.graph_nodes()) {
  if (!question.values) return;
  const std::span<const NodeId> nodes = question.values->nodes();
  Buffer<double> weights(nodes.size());
  slots_.resize(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    weights[i] = question.values->numbers()[i] / question.total_value() * static_cast<double>(nodes.size());
    slots_[i] = {0, {nodes[i], nodes[i]}};
  }
  AliasMethod().pair_up(weights, [&](std::uint32_t place, double chance, std::uint32_t alias) {
    slots_[place] = {static_cast<std::uint64_t>(std::max(chance, 0.0) * 0x1p64),
                     {nodes[place], nodes[alias]}};
  });
}

}  // namespace tcim
