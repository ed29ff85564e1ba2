#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "graph/graph_streams.hpp"
#include "library/graph_state.hpp"
#include "tcim/report.hpp"

namespace tcim {

using Json = nlohmann::ordered_json;

// A Report in the making.
struct ReportBuilder {
  std::string text;
  Json json;  // everything outside `run`
  Json run = Json::object();
  // The lists of `parameters`, which `json` leaves empty. As JSON values they would take 80 bytes for each
  // node.
  std::map<std::string_view, NodeSet> lists;
  Labels labels;
  double earlier_seconds = 0;  // spent before the call that is reported, on making its graph

  // Starts with the graph's size, and how it was read.
  static ReportBuilder about(const GraphState& graph);

  void add_size(const GraphShape& shape);
  void add_reading(const GraphShape& shape, const ReadReport& report, const std::string& input,
                   double seconds);

  std::size_t size_of_list(std::string_view name) const {
    return lists.contains(name) ? lists.at(name).size() : 0;
  }

  // Adds what every `run` object has. Needs no other rank.
  Report finish(const Context& context, const Effort& effort);
};

}  // namespace tcim
