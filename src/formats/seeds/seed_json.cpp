#include "formats/seeds/seed_json.hpp"

#include <nlohmann/json.hpp>

#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/printed_list.hpp"

namespace tcim {

JsonSeeds read_json_seeds(TextInput& input) {
  using Json = nlohmann::json;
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
      return {std::move(*labels), ""};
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
  return {std::move(labels), document.contains("parameters") ? text : ""};
}

}  // namespace tcim
