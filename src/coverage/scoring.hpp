// What samples say, apart from picking seeds.
#pragma once

#include "problem/answer.hpp"
#include "sampling/sample_pool.hpp"
#include "simulation/spread.hpp"
#include "tcim/sample.hpp"

namespace tcim {

// EstimateLB's sum, over the samples from `first` on, of alpha = 1 - (1 - w/m')^k. A sample's width w is the
// number of edges into the nodes that would win it alone; m' is the number of edges into free nodes.
//
// n times the mean alpha is at most the spread of k nodes drawn by in-degree, and so bounds the optimum.
// Where searches end at s sentinels, those are the first s nodes: alpha is 1 if they win, and else has k - s
// for k.
double sum_alpha(const Problem& problem, const SamplePool& pool, std::uint64_t first,
                 std::span<const NodeId> sentinels = {});

// The first `count` samples of a stream, with no sentinels. All ranks call it together, and each gets them
// all.
Samples sample_matrix(const Problem& problem, std::uint64_t count);

// What simulate_spread() gives, from reverse samples of a stream of their own. It needs no out-edges.
Evaluation score_in_reverse(const Problem& given, std::span<const NodeId> seeds,
                            const Grouping* grouping = nullptr);

// By simulation, unless the graph is partitioned.
Evaluation evaluation_of(const Problem& problem, std::span<const NodeId> seeds, const Details& details);

// A selection of these seeds, at least one, with their gains on fresh samples. The samples double, a few
// times at most, until the seeds have won as many as the method's `runs`.
Answer gains_in_reverse(const Problem& problem, std::span<const NodeId> seeds);

}  // namespace tcim
