#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "graph/graph_streams.hpp"
#include "io/graph_state.hpp"
#include "tcim/compare.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/learn.hpp"
#include "tcim/select.hpp"

namespace tcim {

using Json = nlohmann::ordered_json;

// The one value of a result, from which the text, the JSON and Python's objects are made.
struct Document {
  std::string text;
  Json json;  // everything outside `run`
  Json run = Json::object();
  // The lists of `parameters`, which `json` leaves empty. As JSON values they would take 80 bytes for each
  // node.
  std::map<std::string_view, NodeSet> lists;
  Labels labels;
  Effort earlier;  // spent before the call that is reported, on making its graph

  void add_size(const GraphShape& shape);
  void add_reading(const GraphShape& shape, const ReadReport& report, const std::string& input,
                   double seconds);

  // Adds what every `run` object has. Needs no other rank.
  Report finish(const Context& context, const Effort& effort);
};

// Each completes a document that has the graph and the `parameters`.
void describe(const Selection& selection, const GraphState& graph, Document& document);
void describe(const Comparison& comparison, const GraphState& graph, Document& document);
void describe(const Learning& learning, const GraphState& graph, Document& document);
// Of all the `seeds` that were simulated, so many are `own` ones.
void describe(const Evaluation& evaluation, const GraphState& graph, std::size_t seeds, std::size_t own,
              Document& document);

// What a person would check of a graph or a checkpoint. Both work in this process alone.
void describe_graph(const GraphStreams& graph, Document& document);
// Reads every piece, to say whether it is whole. Changes nothing.
Document describe_checkpoint(const std::filesystem::path& folder, const Callbacks& callbacks);

// Results as CSV files.
void write_gains(const Selection& selection, const Document& document, OutputFile& file);
void write_curves(const Comparison& comparison, const Document& document, OutputFile& file);
void write_adoption(const Evaluation& evaluation, OutputFile& file);
void write_timeline(const Evaluation& evaluation, OutputFile& file);
void write_learned_edges(const Call& call, const GraphData& graph, std::span<const std::uint32_t> trials,
                         OutputFile& file);

}  // namespace tcim
