#include "api/options/scenarios.hpp"

#include "api/options/question_options.hpp"
#include "graph/read_options.hpp"
#include "io/bytes/words.hpp"

namespace tcim {
namespace {

// All keys but those of the rival. As with any options, a constant scenario's table is only read.
OptionTable keys_of(const Scenario& given) {
  auto& scenario = const_cast<Scenario&>(given);
  return {row::text("probability", scenario.probability, ""), row::model(scenario.model),
          row::choice<Diffusion>("diffusion", scenario.diffusion, row::diffusion_names(), ""),
          row::number("head_start", scenario.head_start, "", {.range = row::kTime})};
}

Json entries_of(const Scenario& scenario) {
  Json entries = Json::object();
  for (const Option& key : keys_of(scenario)) {
    const ValueView value = key.get();
    if (value.index() > 0)
      entries[std::string(key.name)] =
          key.kind == Kind::Number ? Json(std::get<double>(value)) : Json(text_of(value));
  }
  if (scenario.rival) entries["rival"] = *scenario.rival;
  for (std::size_t i = 0; scenario.rival_chances && i < scenario.rival_chances->labels.size(); ++i)
    entries["rival_chances"].push_back(
        {scenario.rival_chances->labels[i], scenario.rival_chances->numbers.at(i)});
  return entries;
}

std::string text_of_entry(const Json& value) {
  constexpr std::size_t kMostLabels = 3;
  if (!value.is_array())
    return value.is_string() ? value.get<std::string>() : fmt::format("{}", value.get<double>());
  if (value.empty()) return "none";
  if (value.size() > kMostLabels || !value[0].is_string()) return counted(value.size(), "node");
  return fmt::format("{}", fmt::join(value.get<std::vector<std::string>>(), " "));
}

std::string name_from(const Json& entries) {
  std::vector<std::string> pairs;
  for (const auto& [key, value] : entries.items()) pairs.push_back(key + '=' + text_of_entry(value));
  return pairs.empty() ? "probability=auto" : fmt::format("{}", fmt::join(pairs, ","));
}

Json entries_in(const std::string& text, std::string_view shown) {
  if (text.starts_with('{')) return Json::parse(text);
  Json entries = Json::object();
  for (const std::string& pair : split_at_commas(text)) {
    const std::size_t sign = pair.find('=');
    if (sign == std::string::npos || trimmed(pair.substr(sign + 1)).empty())
      refuse(
          "{} is not a list of KEY=VALUE, in which no value may have a comma; give one such as "
          "probability=0.05,model=wave, and the option once for each scenario",
          shown);
    std::string key = lower_case(trimmed(pair.substr(0, sign)));
    std::ranges::replace(key, '-', '_');
    if (!entries.emplace(key, trimmed(pair.substr(sign + 1))).second)
      refuse("{} has '{}' twice; give the option once for each scenario", shown, key);
  }
  return entries;
}

}  // namespace

GivenScenario parse_scenario(const std::string& text, std::string_view shown) try {
  GivenScenario given{{text}};
  Scenario& scenario = given.scenario;
  Json entries = entries_in(text, shown);
  if (text.starts_with('{')) {
    scenario.name = entries.contains("name") ? entries["name"].get<std::string>() : name_from(entries);
    entries.erase("name");
  }
  OptionTable keys = keys_of(scenario);
  for (const auto& [key, value] : entries.items()) {
    if (key == "rival") {
      scenario.rival = value.is_array() ? value.get<std::vector<std::string>>() : std::vector<std::string>();
      if (!value.is_array() && value != "none") given.rival_file = value.get<std::string>();
    } else if (key == "rival_chances" && value.is_array()) {
      scenario.rival_chances.emplace();
      for (const Json& pair : value) {
        scenario.rival_chances->labels.push_back(pair.at(0));
        scenario.rival_chances->numbers.push_back(pair.at(1));
      }
    } else if (Option* const option = keys.find(key)) {
      option->give(option->parse(text_of_entry(value), fmt::format("the {} of {}", key, shown)));
    } else {
      refuse("{} has the unknown key '{}'; give probability, rival, model, diffusion or head-start", shown,
             key);
    }
  }
  return given;
} catch (const Json::exception&) {
  refuse("{} is not a scenario; give one such as probability=0.05,model=wave", shown);
}

void check_scenarios(std::span<const Scenario> scenarios) {
  constexpr std::size_t kMostScenarios = 16;
  if (scenarios.size() > kMostScenarios)
    refuse("there are {} of <<scenarios>>, and {} are the most; leave out those that lie between others",
           scenarios.size(), kMostScenarios);
  for (const Scenario& scenario : scenarios) {
    if (scenario.rival_chances &&
        scenario.rival_chances->labels.size() != scenario.rival_chances->numbers.size())
      refuse("the <<rival_chances>> of a scenario need one number for each label");
  }
  const std::vector<std::string> names = names_of(scenarios);
  for (std::size_t i = 0; i < names.size(); ++i) {
    in_scenario(names[i], [&] {
      keys_of(scenarios[i]).check();
      if (!scenarios[i].probability.empty()) ProbabilityRule::parse(lower_case(scenarios[i].probability));
    });
  }
}

std::vector<std::string> names_of(std::span<const Scenario> scenarios) {
  std::vector<std::string> names;
  for (const Scenario& scenario : scenarios) {
    const std::string name = scenario.name.empty() ? name_from(entries_of(scenario)) : scenario.name;
    names.push_back(std::ranges::count(names, name) == 0 ? name
                                                         : fmt::format("{} ({})", name, names.size() + 1));
  }
  return names;
}

Json json_of(std::span<const Scenario> scenarios) {
  Json all;
  for (const std::string& name : names_of(scenarios)) {
    Json one{{"name", name}};
    one.update(entries_of(scenarios[all.size()]));
    all.push_back(std::move(one));
  }
  return all;
}

Option row::scenarios(std::vector<Scenario>& field) {
  return {
      "scenarios",
      Kind::Scenarios,
      "One guess at the probability, rival, model, diffusion or head-start; give one for each",
      {InJson | AddsUp | Inherited, "KEY=VALUE,..."},
      [&field](OptionValue given) { field.push_back(std::get<GivenScenario>(std::move(given)).scenario); },
      [&field] { return field.empty() ? ValueView() : counted(field.size(), "scenario"); }};
}

}  // namespace tcim
