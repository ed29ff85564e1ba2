// The two ways of picking seeds from samples. Options are checked already.
#pragma once

#include "selection/sentinels.hpp"
#include "selection/supply/sample_supply.hpp"
#include "tcim/select.hpp"

namespace tcim {

// By the algorithm that the options name, with their checkpoint if any.
Selection select_by_sampling(const Problem& problem, const SelectOptions& options);

// Lin and Lui's TCIM.
Selection select_by_tcim(const Problem& problem, SampleSupply& supply, const SelectOptions& options);

// Certified stopping by the OPIM-C rule of Tang, Tang, Xiao and Yuan.
Selection select_by_opim(const Problem& problem, SampleSupply& supply, const SelectOptions& options);

// Gives up the last sentinel, after which the pools must be drawn again.
void drop_last_sentinel(const Problem& problem, Sentinels& sentinels, SampleSupply& supply);

// Fills in the seeds, gains, spreads, costs and sentinels from the seeds' `gains` on `pool`.
void report_seeds(const Problem& problem, const SamplePool& pool, std::span<const NodeId> seeds,
                  std::vector<Score> gains, std::size_t sentinels, std::uint64_t seed, Selection& selection);

}  // namespace tcim
