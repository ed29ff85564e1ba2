#include "base/text.hpp"
#include "cli/graph_input.hpp"
#include "cli/graph_output.hpp"
#include "library/graph_state.hpp"

namespace tcim {
namespace {

class ConvertCommand : public Command {
  CommandSpec describe() override {
    return {"convert", "Store a graph as HDF5, which loads at the speed of the disk",
            "  tcim convert graph.txt.gz graph.h5\n"
            "  tcim convert people.csv people.h5 --undirected --probability normalized",
            input_.around(
                {output_.file_option("The HDF5 file to write, ending in .h5"), output_.partitions_option()})};
  }

  Report run(const Context& context, const GivenOptions&) override {
    if (!output_.is_hdf5()) refuse("convert writes HDF5; let {} end in .h5", output_.file.string());
    output_.check();
    Report report;
    // One rank does it all, so the others need no copy of the graph.
    context.cluster->on_root([&] {
      const Graph graph = input_.load({context.callbacks, nullptr}, report);
      output_.write(GraphState::of(graph).data, context.callbacks, report);
    });
    return report;
  }

  GraphInput input_;
  GraphOutput output_;
};

}  // namespace

std::unique_ptr<Command> make_convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace tcim
