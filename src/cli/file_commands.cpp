// The commands that work from file to file: convert, generate and info.
#include "cli/shared_options.hpp"

namespace tcim {
namespace {

Option out_option(std::filesystem::path& file, const std::string& help) {
  return path_option("OUT", Option::Role::OutputFile, file, help).require();
}

Option partitions_option(SaveOptions& saving) {
  return count_option("--partitions", saving.partitions,
                      "The parts of an HDF5 file that ranks read at once (default: one per million edges)");
}

Option scratch_option(SaveOptions& saving) {
  return path_option("--scratch", Option::Role::OutputFolder, saving.scratch,
                     "A folder for what does not fit in memory (default: that of OUT)");
}

class ConvertCommand : public Command {
  CommandSpec describe() override {
    return {"convert", "Store a graph as HDF5, which loads at the speed of the disk",
            "  tcim convert graph.txt.gz graph.h5\n"
            "  tcim convert people.csv people.h5 --undirected --probability normalized",
            input_.around({out_option(out_, "The HDF5 file to write, ending in .h5"),
                           partitions_option(saving_), scratch_option(saving_)})};
  }

  Outcome run(const Context& context, const GivenOptions&, bool) override {
    return {convert_file(input_.file, out_, input_.reading, saving_, context)};
  }

  GraphInput input_;
  std::filesystem::path out_;
  SaveOptions saving_;
};

class GenerateCommand : public Command {
  CommandSpec describe() override {
    return {"generate",
            "Make a random graph whose degrees follow a power law",
            "  tcim generate graph.txt --nodes 100000 --edges 1000000\n"
            "  tcim generate large.h5 --nodes 4000000 --edges 60000000 --seed 7",
            {out_option(out_, "The file to write: HDF5 if it ends in .h5, else an edge list"),
             count_option("--nodes", options_.nodes, "How many nodes").require(),
             count_option("--edges", options_.edges, "About how many edges").require(),
             number_option("--exponent", "X", options_.exponent, "Of the power law (default 2.3)"),
             seed_option(options_.seed), partitions_option(saving_), memory_option(options_.memory),
             scratch_option(saving_)}};
  }

  Outcome run(const Context& context, const GivenOptions&, bool) override {
    return {generate_file(out_, options_, saving_, context)};
  }

  GenerateOptions options_;
  std::filesystem::path out_;
  SaveOptions saving_;
};

class InfoCommand : public Command {
  CommandSpec describe() override {
    std::vector<Option> options = input_.around({});
    options.front().help = "The graph file, - for standard input, or a checkpoint folder";
    return {"info", "Say what a graph or a checkpoint holds",
            "  tcim info people.csv --undirected\n  tcim info saved", options};
  }

  Outcome run(const Context& context, const GivenOptions&, bool) override {
    return {describe_file(input_.file, input_.reading, context)};
  }

  GraphInput input_;
};

}  // namespace

std::unique_ptr<Command> make_convert_command() { return std::make_unique<ConvertCommand>(); }
std::unique_ptr<Command> make_generate_command() { return std::make_unique<GenerateCommand>(); }
std::unique_ptr<Command> make_info_command() { return std::make_unique<InfoCommand>(); }

}  // namespace tcim
