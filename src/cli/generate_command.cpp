#include "cli/graph_input.hpp"
#include "cli/graph_output.hpp"
#include "cluster/memory_budget.hpp"
#include "graph/generator.hpp"

namespace tcim {
namespace {

class GenerateCommand : public Command {
  CommandSpec describe() override {
    return {"generate",
            "Make a random graph whose degrees follow a power law",
            "  tcim generate graph.txt --nodes 100000 --edges 1000000\n"
            "  tcim generate large.h5 --nodes 4000000 --edges 60000000 --seed 7",
            {output_.file_option("The file to write: HDF5 if it ends in .h5, else an edge list"),
             count_option("--nodes", options_.nodes, "How many nodes").require(),
             count_option("--edges", options_.edges, "About how many edges").require(),
             number_option("--exponent", "X", options_.exponent, "Of the power law (default 2.3)"),
             seed_option(options_.seed), output_.partitions_option()}};
  }

  Report run(const Context& context, const GivenOptions&) override {
    check_generator_options(options_);
    output_.check();
    MemoryBudget(*context.cluster, std::nullopt)
        .require(context.cluster->is_root() ? generator_bytes(options_) : 0, "the graph",
                 "ask for fewer nodes or edges");
    Report report;
    context.cluster->on_root(
        [&] { output_.write(generate_graph(options_, context.callbacks), context.callbacks, report); });
    report.json["parameters"] = {{"nodes", options_.nodes},
                                 {"edges", options_.edges},
                                 {"exponent", options_.exponent},
                                 {"seed", options_.seed}};
    return report;
  }

  GeneratorOptions options_;
  GraphOutput output_;
};

}  // namespace

std::unique_ptr<Command> make_generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace tcim
