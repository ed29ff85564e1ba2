#include "cli/checkpoint_report.hpp"

#include <map>

#include "base/range_lists.hpp"
#include "base/text.hpp"
#include "storage/checkpoint_folder.hpp"

namespace tcim {
namespace {

void describe_stream(std::string_view name, const std::vector<IndexRange>& pieces, Report& report) {
  std::uint64_t end = 0;
  for (const IndexRange piece : pieces) end = std::max(end, piece.end);
  const std::vector<IndexRange> gaps = gaps_in({0, end}, pieces);
  const std::uint64_t missing = total_size(gaps);
  Json stream{{"samples", end - missing}, {"pieces", pieces.size()}, {"gaps", Json::array()}};
  for (const IndexRange gap : gaps) stream["gaps"].push_back({gap.begin, gap.end});
  report.json["checkpoint"]["streams"][std::string(name)] = stream;
  report.text += fmt::format("  {:<9} {} in {}", name, counted(end - missing, "sample"),
                             counted(pieces.size(), "piece"));
  report.text += missing == 0 ? "\n"
                              : fmt::format(", with {} in between missing: not drawn yet, or deleted\n",
                                            with_commas(missing));
}

}  // namespace

Report describe_checkpoint(const std::filesystem::path& folder, const Callbacks& callbacks) {
  const CheckpointFolder found = CheckpointFolder::survey(folder);
  if (!found.identity)
    refuse("{} holds no checkpoint; 'tcim select --checkpoint DIR' makes one", folder.string());
  const CheckpointIdentity& identity = *found.identity;

  std::map<Stream, std::vector<IndexRange>> whole;
  std::vector<std::string> damaged;
  if (!found.manifest_is_whole) damaged.emplace_back("checkpoint.h5");
  std::set<std::uint64_t> samplers;
  std::uint64_t bytes = 0;
  for (const PieceName& name : found.pieces) {
    callbacks.progress({"checking the pieces", static_cast<std::uint64_t>(&name - found.pieces.data()),
                        found.pieces.size()});
    bytes += name.bytes;
    try {
      samplers.insert(read_piece(folder, name, identity).sampler_version);
      whole[name.kind.stream].push_back(name.range);
    } catch (const DamagedFile&) {
      damaged.push_back(name.file());
    }
  }

  Report report;
  const std::string fingerprint = fmt::format("{:016x}", identity.graph_fingerprint);
  report.json["graph"] = {{"nodes", identity.nodes}, {"edges", identity.edges}};
  report.json["fingerprint"] = fingerprint;
  report.json["checkpoint"] = {{"whole", damaged.empty()},
                               {"damaged", damaged},
                               {"model", identity.model},
                               {"seed", identity.seed},
                               {"rival_seeds", identity.rival_seeds},
                               {"sampler_versions", samplers},
                               {"bytes", bytes},
                               {"streams", Json::object()}};
  report.run["input"] = folder.string();
  report.text =
      fmt::format("A checkpoint of {}, for the graph {} ({}), a rival of {}, --model {} and --seed {}\n",
                  in_bytes(static_cast<double>(bytes)), fingerprint, counted(identity.nodes, "node"),
                  counted(identity.rival_seeds, "seed"), identity.model, identity.seed);
  for (const auto& [stream, pieces] : whole) describe_stream(stream_name(stream), pieces, report);
  report.text += damaged.empty() ? "It is whole: every piece matches its checksum.\n"
                                 : "It is not whole. The next run makes these damaged files anew:\n";
  for (const std::string& file : damaged) report.text += "  " + file + '\n';
  return report;
}

}  // namespace tcim
