#include "cli/graph_output.hpp"

#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "cli/graph_input.hpp"
#include "formats/graphs/write_edge_list.hpp"
#include "storage/graph_file.hpp"

namespace tcim {

Option GraphOutput::file_option(const std::string& help) {
  return path_option("OUT", Option::Role::OutputFile, file, help).require();
}

Option GraphOutput::partitions_option() {
  return count_option("--partitions", partitions,
                      "The parts of an HDF5 file that ranks read at once (default: one per million edges)");
}

bool GraphOutput::is_hdf5() const { return has_hdf5_name(file); }

void GraphOutput::check() const {
  if (!partitions) return;
  if (!is_hdf5()) refuse("--partitions applies only to HDF5; let {} end in .h5", file.string());
  if (*partitions < 1 || *partitions > kMostPartitions)
    refuse("--partitions {} is out of range; give 1 to {}", *partitions, kMostPartitions);
}

void GraphOutput::write(const GraphData& graph, const Callbacks& callbacks, Report& report) const {
  const Stopwatch clock;
  report.text = fmt::format("Wrote {} and {} to {}", counted(graph.nodes(), "node"),
                            counted(graph.edges(), "edge"), file.string());
  if (is_hdf5()) {
    const std::uint64_t count = partitions.value_or(default_partitions(graph));
    write_graph_file(graph, file, count);
    report.text += ", in " + counted(count, "partition");
    report.run["partitions"] = count;
  } else {
    write_edge_list(graph, file, callbacks);
  }
  report.text += ".\n";
  report.json["graph"] = graph_json(graph);
  report.run["output"] = file.string();
  report.run["seconds"]["write"] = clock.seconds();
}

}  // namespace tcim
