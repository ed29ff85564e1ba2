#include "problem/root_draw.hpp"

#include "base/alias_method.hpp"

namespace tcim {

RootDraw::RootDraw(NodeId graph_nodes, const NodeNumbers* values, double total_value) : nodes_(graph_nodes) {
  if (values == nullptr) return;
  const std::span<const NodeId> nodes = values->nodes();
  Buffer<double> weights(nodes.size());
  slots_.resize(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    weights[i] = values->numbers()[i] / total_value * static_cast<double>(nodes.size());
    slots_[i] = {0, {nodes[i], nodes[i]}};
  }
  AliasMethod().pair_up(weights, [&](std::uint32_t place, double chance, std::uint32_t alias) {
    slots_[place] = {static_cast<std::uint64_t>(std::max(chance, 0.0) * 0x1p64),
                     {nodes[place], nodes[alias]}};
  });
}

}  // namespace tcim
