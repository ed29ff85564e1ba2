#include "library/descriptions.hpp"

#include <map>
#include <set>

#include "base/option_words.hpp"
#include "base/range_lists.hpp"
#include "base/text.hpp"
#include "graph/graph_summary.hpp"
#include "storage/checkpoint_folder.hpp"
#include "storage/piece_file.hpp"

namespace tcim {
namespace {

void describe_degrees(const char* side, const GraphSummary::Degrees& degrees, const GraphStreams& graph,
                      ReportBuilder& builder) {
  const double mean = static_cast<double>(graph.shape.edges) / static_cast<double>(graph.shape.nodes);
  const std::string busiest = graph.label(degrees.busiest);
  builder.json[fmt::format("{}_degree", side)] = {{"min", degrees.least},
                                                  {"median", degrees.median},
                                                  {"mean", mean},
                                                  {"max", degrees.most},
                                                  {"max_at", busiest}};
  builder.text += fmt::format("{:<13}{} to {} (at '{}'), median {}, mean {:.2f}\n",
                              fmt::format("{}-degree", side), with_commas(degrees.least),
                              with_commas(degrees.most), busiest, with_commas(degrees.median), mean);
}

void describe_stream(std::string_view name, std::vector<IndexRange> pieces, ReportBuilder& builder) {
  std::ranges::sort(pieces, {}, &IndexRange::begin);
  std::uint64_t end = 0;
  for (const IndexRange piece : pieces) end = std::max(end, piece.end);
  const std::vector<IndexRange> gaps = gaps_in({0, end}, pieces);
  const std::uint64_t missing = total_size(gaps);
  Json stream{{"samples", end - missing}, {"pieces", pieces.size()}, {"gaps", Json::array()}};
  for (const IndexRange gap : gaps) stream["gaps"].push_back({gap.begin, gap.end});
  builder.json["checkpoint"]["streams"][std::string(name)] = stream;
  builder.text += fmt::format("  {:<9} {} in {}", name, counted(end - missing, "sample"),
                              counted(pieces.size(), "piece"));
  builder.text += missing == 0 ? "\n"
                               : fmt::format(", with {} in between missing: not drawn yet, or deleted\n",
                                             with_commas(missing));
}

}  // namespace

void describe_graph(const GraphStreams& graph, ReportBuilder& builder) {
  const GraphSummary summary(graph);
  const ReadReport& read = graph.report;
  const std::string fingerprint = fmt::format("{:016x}", graph.fingerprint());
  builder.json["fingerprint"] = fingerprint;
  builder.json["isolated_nodes"] = summary.isolated_nodes;
  builder.json["probability"] = {{"min", summary.least_probability},
                                 {"mean", summary.mean_probability},
                                 {"max", summary.most_probability}};
  builder.text = fmt::format("format       {}, {}\n", read.format, read.direction()) +
                 fmt::format("nodes        {}, of which {} isolated\n", with_commas(graph.shape.nodes),
                             with_commas(summary.isolated_nodes)) +
                 fmt::format("edges        {} directed, after merging {} and dropping {}\n",
                             with_commas(graph.shape.edges), counted(read.merged_repeats, "repeat"),
                             counted(read.dropped_self_loops, "self-loop"));
  describe_degrees("in", summary.in, graph, builder);
  describe_degrees("out", summary.out, graph, builder);
  builder.text += fmt::format("probability  {}: {:.4g} to {:.4g}, mean {:.4g}\n", read.probability_rule,
                              summary.least_probability, summary.most_probability, summary.mean_probability);
  if (const LengthScale lengths = graph.shape.lengths; lengths.exists()) {
    const double shortest = lengths.unit().times(lengths.shortest);
    const double longest = lengths.unit().times(lengths.longest);
    builder.json["length"] = {{"min", shortest}, {"max", longest}, {"unit", lengths.unit().times(1)}};
    builder.text +=
        fmt::format("length       {} to {}, in units of {}\n", shortest, longest, lengths.unit().times(1));
  }
  builder.text += fmt::format("memory       {}\nfingerprint  {}\n",
                              in_bytes(static_cast<double>(graph.shape.bytes())), fingerprint);
}

ReportBuilder describe_checkpoint(const std::filesystem::path& folder, const Callbacks& callbacks) {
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

  ReportBuilder builder;
  const std::string fingerprint = fmt::format("{:016x}", identity.graph_fingerprint);
  builder.json["graph"] = {{"nodes", identity.nodes}, {"edges", identity.edges}};
  builder.json["fingerprint"] = fingerprint;
  builder.json["checkpoint"] = {{"whole", damaged.empty()},
                                {"damaged", damaged},
                                {"model", identity.question.model},
                                {"seed", identity.seed},
                                {"rival_seeds", identity.question.rival_seeds},
                                {"sampler_versions", samplers},
                                {"bytes", bytes},
                                {"files", files},
                                {"streams", Json::object()}};
  builder.run["input"] = folder.string();
  builder.text = spell_options(
      fmt::format("A checkpoint of {}, for the graph {} ({}), a rival of {}, <<model={}>> and <<seed={}>>\n",
                  in_bytes(static_cast<double>(bytes)), fingerprint, counted(identity.nodes, "node"),
                  counted(identity.question.rival_seeds, "seed"), identity.question.model, identity.seed),
      callbacks.spelling);
  for (const auto& [stream, pieces] : whole) describe_stream(stream_name(stream), pieces, builder);
  builder.text += damaged.empty() ? "It is whole: every piece matches its checksum.\n"
                                  : "It is not whole. The next run makes these damaged files anew:\n";
  for (const std::string& file : damaged) builder.text += "  " + file + '\n';
  return builder;
}

}  // namespace tcim
