#include "problem/models/built_in.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace tcim {
namespace {

const auto& rules() {
  static const std::array all{make_coicm_rule(), make_distance_rule(), make_wave_rule(),
                              make_rival_wins_rule()};
  return all;
}

}  // namespace

std::shared_ptr<const TieRule> built_in_model(std::string_view name) {
  for (const auto& rule : rules()) {
    if (rule->name() == lower_case(name)) return rule;
  }
  refuse("<<model>> '{}' is unknown; choose coicm, distance, wave or rival-wins", name);
}

std::vector<std::string> built_in_names() {
  std::vector<std::string> names;
  for (const auto& rule : rules()) names.push_back(rule->name());
  return names;
}

bool is_built_in(const TieRule& rule) {
  return std::ranges::any_of(rules(), [&](const auto& own) { return own.get() == &rule; });
}

void TieRule::score_additions(const Tie& tie, std::span<const std::uint8_t> seeded,
                              std::span<const std::uint32_t> added, std::span<double> scores) const {
  std::vector<std::uint8_t> trial(seeded.begin(), seeded.end());
  for (std::size_t i = 0; i < added.size(); ++i) {
    trial[added[i]] = 1;
    scores[i] = score(tie, trial);
    trial[added[i]] = 0;
  }
}

}  // namespace tcim
