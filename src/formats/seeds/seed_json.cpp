#include "formats/seeds/seed_json.hpp"

#include <nlohmann/json.hpp>

#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/printed_list.hpp"

namespace tcim {

namespace {

using Json = nlohmann::json;

std::optional<PickedFor> picked_for(const Json& document) {
  try {
    const Json& graph = document.at("graph");
    const Json& parameters = document.at("parameters");
    if (!graph.at("nodes").is_number_unsigned() || !graph.at("edges").is_number_unsigned())
      return std::nullopt;
    return PickedFor{
        graph.at("nodes"),
        graph.at("edges"),
        document.at("run").at("read").at("probability"),
        parameters.at("model"),
        parameters.at("rival"),
        parameters.contains("objective"),
        parameters.contains("own"),
        parameters.contains("values"),
        document["run"]["read"].contains("lengths"),
        parameters.contains("deadline") ? std::optional(parameters["deadline"].get<double>()) : std::nullopt,
        parameters.value("head_start", 0.0),
        parameters.contains("diffusion")};
  } catch (const Json::exception&) {
    return std::nullopt;  // Not every JSON with seeds comes from select.
  }
}

}  // namespace

JsonSeeds read_json_seeds(TextInput& input) {
  const std::string text = input.rest();
  Json document;
  try {
    document = Json::parse(text, [&](int depth, Json::parse_event_t, Json&) {
      if (depth > kDeepestNesting) {
        refuse("{}: the JSON is nested past the limit of {} levels; give the JSON of tcim select",
               input.name(), kDeepestNesting);
      }
      return true;
    });
  } catch (const Json::exception& error) {
    if (std::optional<std::vector<std::string>> labels = parse_printed_list(text))
      return {std::move(*labels), std::nullopt};
    const std::string_view cause = error.what();
    refuse(
        "{}: the list or JSON is damaged or cut short ({}); write it again, or list one label on each line",
        input.name(), excerpt(cause.substr(cause.find(' ') + 1)));
  }
  const Json& seeds = document.contains("seeds") ? document["seeds"] : document;
  if (!seeds.is_array()) {
    refuse(
        "{}: the JSON has no list named \"seeds\"; give the JSON of tcim select, or one label on each line",
        input.name());
  }
  std::vector<std::string> labels;
  for (const Json& seed : seeds) {
    if (!seed.is_string() && !seed.is_number_integer()) {
      refuse("{}: the seed {} is not a label; write it as a string", input.name(), excerpt(seed.dump()));
    }
    labels.push_back(seed.is_string() ? seed.get<std::string>() : seed.dump());
  }
  return {std::move(labels), picked_for(document)};
}

}  // namespace tcim
