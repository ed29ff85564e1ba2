#include "question/objective_rule.hpp"

namespace tcim {

const ObjectiveRule& spread_objective();
const ObjectiveRule& block_objective();

// The switch has no default, so that the compiler reports a missing case.
const ObjectiveRule* find_objective(Objective objective) {
  switch (objective) {
    case Objective::Spread:
      return &spread_objective();
    case Objective::Block:
      return &block_objective();
  }
  return nullptr;
}

}  // namespace tcim
