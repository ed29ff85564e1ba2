#pragma once

#include <memory>
#include <span>

#include "tcim/select.hpp"

namespace tcim {

/// Which samples to draw.
struct SampleOptions {
  std::uint64_t n = 0;                        ///< How many.
  std::uint64_t seed = 1;                     ///< The random seed.
  std::optional<std::uint64_t> memory = {};   ///< The most bytes that one machine may use.
  std::optional<std::uint64_t> threads = {};  ///< For each rank; by default its share of the cores.

  // The question, as in SelectOptions.
  std::vector<std::string> rival = {};                             ///< The labels of the rival's seeds.
  std::shared_ptr<const TieRule> model = built_in_model("coicm");  ///< The rule for ties.
  Objective objective = Objective::Spread;                         ///< What the seeds are for.
  std::vector<std::string> own = {};                               ///< Seeds that we have already.
  std::optional<std::vector<std::string>> candidates = {};         ///< The only nodes that may be picked.
  std::vector<std::string> exclude = {};                           ///< Nodes that may not.
  std::optional<NodeTable> values = {};                            ///< What nodes are worth.
  std::optional<NodeTable> costs = {};                             ///< Each seed's price.
  std::optional<double> budget = {};         ///< With `costs`: the most to spend, in place of `k`.
  std::optional<double> deadline = {};       ///< Only what adopts by this time counts.
  double head_start = 0;                     ///< When our seeds start.
  Diffusion diffusion = Diffusion::Cascade;  ///< How a node is won over.
  /// Suspected seeds of the rival, beside `rival`: each is one with its chance, and none may be ours.
  std::optional<NodeTable> rival_chances = {};
};

/// Whole samples (RR sets), as a matrix of samples by nodes in compressed sparse rows. A node is a place in
/// `Graph::labels`. Copies are cheap, and share the arrays. Later releases may add fields.
struct Samples {
  /// Sample i has the entries from `offsets[i]` to `offsets[i + 1]`.
  std::span<const std::uint64_t> offsets;
  /// Of each entry: a node that may be picked, and would gain by itself.
  std::span<const std::uint32_t> nodes;
  /// Of each entry: what that node alone would add to the own seeds, up to 1.
  std::span<const double> scores;
  std::span<const std::uint32_t> roots;      ///< Of each sample.
  double scale = 0;                          ///< A mean score times this is a gain.
  Effort effort = {};                        ///< Time and memory.
  std::shared_ptr<const void> storage = {};  ///< It keeps the arrays alive.
};

/// Draws samples that no other call uses. Every rank draws them all, so more ranks are no quicker.
TCIM_API Samples sample(const Graph& graph, const SampleOptions& options);

}  // namespace tcim
