#pragma once

#include "problem/question.hpp"

namespace tcim {

// Two tables whose sum is a question's values.
struct SplitValues {
  // In this one, the seeds of both sides are together worth no more than all other nodes.
  NodeNumbers capped;
  NodeNumbers rest;  // This one holds only seeds.
};

// Returns nothing unless the seeds are worth more than all other nodes together.
std::optional<SplitValues> split_values_of_seeds(const Question& question);

}  // namespace tcim
