#include <set>

#include "report/document.hpp"
#include "sampling/checkpoint/checkpoint.hpp"

namespace tcim {
namespace {

// Returns the range and the mean of the probabilities, which are all 0 for a graph without edges.
Json probabilities_of(const GraphStreams& graph, std::span<const std::uint32_t> in_degrees) {
  const GraphShape& shape = graph.shape;
  double least = shape.edges > 0 ? 1 : 0;
  double most = 0;
  double sum = 0;
  auto next_probability = graph.probabilities.reader();
  for (const std::uint32_t degree : in_degrees) {
    const double common =
        shape.kind == ProbabilityKind::Constant ? shape.constant_probability : 1.0 / std::max(degree, 1U);
    for (std::uint32_t edge = 0; edge < degree; ++edge) {
      const double probability = shape.kind == ProbabilityKind::PerEdge ? next_probability() : common;
      least = std::min(least, probability);
      most = std::max(most, probability);
      sum += probability;
    }
  }
  const double mean = sum / static_cast<double>(std::max<std::uint64_t>(shape.edges, 1));
  return {{"min", least}, {"mean", mean}, {"max", most}};
}

// Reorders `degrees`, to find their median.
void describe_degrees(const char* side, std::span<std::uint32_t> degrees, const GraphStreams& graph,
                      Document& document) {
  const double mean = static_cast<double>(graph.shape.edges) / static_cast<double>(graph.shape.nodes);
  const auto first_busiest = static_cast<NodeId>(std::ranges::max_element(degrees) - degrees.begin());
  const std::string busiest = graph.label(first_busiest);
  const auto [least, most] = std::ranges::minmax(degrees);
  const auto median = degrees.begin() + (std::ssize(degrees) - 1) / 2;
  std::ranges::nth_element(degrees, median);
  document.json[fmt::format("{}_degree", side)] = {
      {"min", least}, {"median", *median}, {"mean", mean}, {"max", most}, {"max_at", busiest}};
  document.text +=
      fmt::format("{:<13}{} to {} (at '{}'), median {}, mean {:.2f}\n", fmt::format("{}-degree", side),
                  with_commas(least), with_commas(most), busiest, with_commas(*median), mean);
}

void describe_stream(std::string_view name, std::vector<IndexRange> pieces, Document& document) {
  std::ranges::sort(pieces, {}, &IndexRange::begin);
  std::uint64_t end = 0;
  for (const IndexRange piece : pieces) end = std::max(end, piece.end);
  const std::vector<IndexRange> gaps = gaps_in({0, end}, pieces);
  const std::uint64_t missing = total_size(gaps);
  Json stream{{"samples", end - missing}, {"pieces", pieces.size()}, {"gaps", Json::array()}};
  for (const IndexRange gap : gaps) stream["gaps"].push_back({gap.begin, gap.end});
  document.json["checkpoint"]["streams"][std::string(name)] = stream;
  document.text += fmt::format("  {:<9} {} in {}", name, counted(end - missing, "sample"),
                               counted(pieces.size(), "piece"));
  document.text += missing == 0 ? "\n"
                                : fmt::format(", with {} in between missing: not drawn yet, or deleted\n",
                                              with_commas(missing));
}

}  // namespace

void describe_graph(const GraphStreams& graph, Document& document) {
  Buffer<std::uint32_t> in_degrees(graph.shape.nodes);
  Buffer<std::uint32_t> out_degrees(graph.shape.nodes);
  graph.sources.for_each_piece([&](std::span<const NodeId> sources) {
    for (const NodeId source : sources) ++out_degrees[source];
  });
  std::uint64_t isolated_nodes = 0;
  auto next_end = graph.offsets.reader(1);
  for (std::uint64_t node = 0, edge = 0; node < graph.shape.nodes; edge += in_degrees[node++]) {
    in_degrees[node] = static_cast<std::uint32_t>(next_end() - edge);
    isolated_nodes += in_degrees[node] + out_degrees[node] == 0 ? 1 : 0;
  }
  const Json probability = probabilities_of(graph, in_degrees);
  const ReadReport& read = graph.report;
  const std::string fingerprint = fmt::format("{:016x}", graph.fingerprint());
  document.json["fingerprint"] = fingerprint;
  document.json["isolated_nodes"] = isolated_nodes;
  document.json["probability"] = probability;
  document.text = fmt::format("format       {}, {}\n", read.format, read.direction()) +
                  fmt::format("nodes        {}, of which {} isolated\n", with_commas(graph.shape.nodes),
                              with_commas(isolated_nodes)) +
                  fmt::format("edges        {} directed, after merging {} and dropping {}\n",
                              with_commas(graph.shape.edges), counted(read.merged_repeats, "repeat"),
                              counted(read.dropped_self_loops, "self-loop"));
  describe_degrees("in", in_degrees, graph, document);
  describe_degrees("out", out_degrees, graph, document);
  document.text += fmt::format("probability  {}: {:.4g} to {:.4g}, mean {:.4g}\n", read.probability_rule,
                               probability["min"].get<double>(), probability["max"].get<double>(),
                               probability["mean"].get<double>());
  if (const LengthScale lengths = graph.shape.lengths; lengths.exists()) {
    const double shortest = lengths.unit().times(lengths.shortest);
    const double longest = lengths.unit().times(lengths.longest);
    document.json["length"] = {{"min", shortest}, {"max", longest}, {"unit", lengths.unit().times(1)}};
    document.text +=
        fmt::format("length       {} to {}, in units of {}\n", shortest, longest, lengths.unit().times(1));
  }
  document.text += fmt::format("memory       {}\nfingerprint  {}\n",
                               in_bytes(static_cast<double>(graph.shape.bytes())), fingerprint);
}

Document describe_checkpoint(const std::filesystem::path& folder, const Callbacks& callbacks) {
  const CheckpointFolder found = CheckpointFolder::survey(folder);
  if (!found.identity)
    refuse("{} holds no checkpoint; select makes one if it is given <<checkpoint>>", folder.string());
  const CheckpointIdentity& identity = *found.identity;

  std::map<Stream, std::vector<IndexRange>> whole;
  std::vector<std::string> damaged;
  if (!found.manifest_is_whole) damaged.emplace_back("checkpoint.h5");
  std::set<std::uint64_t> samplers;
  std::uint64_t bytes = 0;
  const std::uint64_t files = found.files.size() + found.version_1_pieces.size();
  for (std::uint64_t i = 0; i < files; ++i) {
    const bool is_indexed = i < found.files.size();
    std::vector<StoredPiece> pieces;
    if (!is_indexed) pieces = {found.version_1_pieces[i - found.files.size()]};
    const std::string name = is_indexed ? piece_file_name(found.files[i]) : pieces[0].file();
    try {
      const PieceFile file(folder / name, identity);
      if (is_indexed) pieces = file.index(found.files[i]);
      for (const StoredPiece& piece : pieces) {
        callbacks.progress({"checking the pieces", i, files});
        samplers.insert(file.read(piece).sampler_version);
      }
      for (const StoredPiece& piece : pieces) whole[piece.kind().stream].push_back(piece.range);
    } catch (const DamagedFile&) {
      damaged.push_back(name);
    }
    bytes += std::filesystem::file_size(folder / name);
  }

  std::size_t parts = 0;
  for (const std::filesystem::path& part : std::set(found.parts.begin(), found.parts.end())) {
    if (!CheckpointFolder::survey(part).identity) continue;  // Its job ended before it had written anything.
    const Json about = describe_checkpoint(part, callbacks).json["checkpoint"];
    for (const std::string file : about["damaged"]) damaged.push_back(part.filename() / file);
    bytes += about["bytes"].get<std::uint64_t>();
    ++parts;
  }

  Document document;
  const std::string fingerprint = fmt::format("{:016x}", identity.graph_fingerprint);
  document.json["graph"] = {{"nodes", identity.nodes}, {"edges", identity.edges}};
  document.json["fingerprint"] = fingerprint;
  document.json["checkpoint"] = {{"whole", damaged.empty()},
                                 {"damaged", damaged},
                                 {"model", identity.question.model},
                                 {"seed", identity.seed},
                                 {"rival_seeds", identity.question.rival_seeds},
                                 {"sampler_versions", samplers},
                                 {"bytes", bytes},
                                 {"files", files},
                                 {"streams", Json::object()}};
  document.run["input"] = folder.string();
  document.text = spell_options(
      fmt::format("A checkpoint of {}, for the graph {} ({}), a rival of {}, <<model={}>> and <<seed={}>>\n",
                  in_bytes(static_cast<double>(bytes)), fingerprint, counted(identity.nodes, "node"),
                  counted(identity.question.rival_seeds, "seed"), identity.question.model, identity.seed),
      callbacks.spelling);
  for (const auto& [stream, pieces] : whole) describe_stream(stream_name(stream), pieces, document);
  if (parts > 0) {
    document.json["checkpoint"]["parts"] = parts;
    document.text +=
        fmt::format("  and {} with the samples of groups or scenarios\n", counted(parts, "subfolder"));
  }
  document.text += damaged.empty() ? "It is whole: every piece matches its checksum.\n"
                                   : "It is not whole. The next run makes these damaged files anew:\n";
  for (const std::string& file : damaged) document.text += "  " + file + '\n';
  return document;
}

}  // namespace tcim
