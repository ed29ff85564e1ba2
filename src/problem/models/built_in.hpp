#pragma once

#include <vector>

#include "tcim/tie_rule.hpp"

namespace tcim {

std::shared_ptr<const TieRule> make_coicm_rule();
std::shared_ptr<const TieRule> make_distance_rule();
std::shared_ptr<const TieRule> make_wave_rule();
std::shared_ptr<const TieRule> make_rival_wins_rule();

std::vector<std::string> built_in_names();

// Whether `rule` is one that built_in_model returns, and not a caller's own.
bool is_built_in(const TieRule& rule);

}  // namespace tcim
