// A scenario as a user writes it, and as a result states it.
#pragma once

#include "api/options/option.hpp"
#include "report/document.hpp"

namespace tcim {

// Takes KEY=VALUE[,KEY=VALUE], or an object as json_of() gives it. An error quotes the option as `shown`.
GivenScenario parse_scenario(const std::string& text, std::string_view shown);

// Refuses too many scenarios, and values out of range.
void check_scenarios(std::span<const Scenario> scenarios);

// A distinct name for each.
std::vector<std::string> names_of(std::span<const Scenario> scenarios);

// An object for each, with its name and what it sets.
Json json_of(std::span<const Scenario> scenarios);

namespace row {
Option scenarios(std::vector<Scenario>& field);
}

// Puts what a scenario sets in the place of these options.
template <class Options>
Options options_in(const Scenario& scenario, Options options) {
  if (scenario.rival || scenario.rival_chances) {
    options.rival = scenario.rival.value_or(std::vector<std::string>());
    options.rival_chances = scenario.rival_chances;
  }
  if (scenario.model) options.model = scenario.model;
  options.diffusion = scenario.diffusion.value_or(options.diffusion);
  options.head_start = scenario.head_start.value_or(options.head_start);
  options.scenarios.clear();
  return options;
}

// Runs the work, and names the scenario in any refusal.
template <class Work>
void in_scenario(const std::string& name, const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    refuse("in the scenario '{}', {}", name, error.spelled(as_mark));
  }
}

}  // namespace tcim
