// Where influence is high, a share of all samples holds the same giant part of the graph, and the first seed
// wins nearly all of those. Such seeds, the sentinels, are picked ahead on a small pilot. A search then ends
// when it meets one, and its sample is only counted (after Guo, Wang, Wei and Chen's HIST, SIGMOD 2020).
//
// The pilot has a stream of its own, and looks at nothing but its samples: so the sentinels are independent
// of all other samples, and the same on any ranks.
#pragma once

#include <vector>

#include "selection/problem.hpp"

namespace tcim {

struct Sentinel {
  NodeId node;
  double words_without;  // of a mean sample, if searches end only at the sentinels before this one
};

using Sentinels = std::vector<Sentinel>;

std::vector<NodeId> nodes_of(const Sentinels& sentinels);

// A long job can afford a pilot that tells near equals apart, and that finds rarer giants.
enum class Pilot { Quick, Thorough };

// None, where no seed dominates. The pilot draws no more than `most_samples` for each.
Sentinels pick_sentinels(const Problem& problem, std::uint64_t seed, Pilot pilot, std::uint64_t most_samples);

// Samples that end at any sentinel show only what all of them gain together. This splits that total, the sum
// of `gains`, as a smaller draw suggests.
void split_among_sentinels(const Problem& problem, std::uint64_t seed, std::span<const NodeId> sentinels,
                           std::uint64_t most_samples, std::span<Score> gains);

}  // namespace tcim
