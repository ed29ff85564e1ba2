// What a user is told of a run, beside its result. The algorithms give only the figures.
#pragma once

#include "problem/answer.hpp"
#include "problem/problem.hpp"

namespace tcim {

// These come while it runs.
std::string note_on_long_tcim(double seconds);
std::string note_on_long_rounds(double seconds);
std::string note_on_long_scoring(double seconds);
std::string note_on_round(const Question& question, int round, std::uint64_t samples, const Gap& gap);
std::string note_on_dropped_sentinel(const std::string& label);

// These end an error for want of memory.
inline constexpr const char* kAdviceOnFewerSeeds = "pass a smaller <<k>>, or allow each machine more memory";
std::string advice_on_fixed_samples(double samples_that_fit);
std::string advice_on_fewer_samples(std::optional<double> epsilon_that_fits);

// These say why a run has ended short of its goal, if it has.
void explain(const Problem& problem, const Answer& answer);
void explain(const Problem& problem, const ComparisonAnswer& answer);

}  // namespace tcim
