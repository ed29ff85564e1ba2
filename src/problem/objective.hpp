// What the seeds are for. An objective says which samples count, and all else follows from that.
#pragma once

#include <array>
#include <string_view>

#include "tcim/question.hpp"

namespace tcim {

struct ObjectiveRule {
  Objective id;
  std::string_view name;      // The value of the option.
  bool counts_with_rival;     // Whether a sample counts if the rival reaches its root.
  bool counts_without_rival;  // Whether it counts if the rival does not.

  bool counts(bool rival_reaches) const { return rival_reaches ? counts_with_rival : counts_without_rival; }
  bool counts_every_sample() const { return counts(true) && counts(false); }

  // The gain, from what the seeds add to our side and take from the rival's.
  template <class Amount>
  Amount gain(Amount added, Amount taken) const {
    // A root that we take from the rival counts if its sample does. Any other root is new ground.
    if (counts_every_sample()) return added;
    return counts(true) ? taken : added - taken;
  }
};

// In the order of the enumeration. The paper raises what ends up ours. Influence blocking lowers what ends up
// the rival's, and only a root that the rival would get can be saved.
inline constexpr std::array kObjectives{ObjectiveRule{Objective::Spread, "spread", true, true},
                                        ObjectiveRule{Objective::Block, "block", true, false}};

inline const ObjectiveRule& rule_of(Objective objective) {
  return kObjectives.at(static_cast<std::size_t>(objective));
}

}  // namespace tcim
