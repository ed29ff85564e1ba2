#include "cli/command_line.hpp"
#include "cli/stop_signals.hpp"
#include "tcim/files.hpp"

namespace tcim {
namespace {

// A signal cuts loading short too. The time limit waits for it, so that a first run saves something.
Graph load(Command& command, Context context) {
  context.callbacks.should_cancel = stop_was_signalled;
  try {
    return command.load(context);
  } catch (const Cancelled&) {
    throw StoppedTooSoon("the graph was still loading; resume with more time");
  }
}

CommandResult load_and_select(Command& command, Context context) {
  const Graph graph = load(command, context);
  const bool is_late = stop_was_signalled() || command.is_past_time_limit();
  context.callbacks.should_stop = stop_was_signalled;
  try {
    return command.run(graph.with_callbacks(context.callbacks));
  } catch (const StoppedTooSoon&) {
    throw;
  } catch (const Stopped&) {
    if (!is_late) throw;
    throw StoppedTooSoon("the checkpoint is saved, but loading took all the time; resume with more time");
  }
}

// A job that is stopped too soon to save any work says how much time it needs.
CommandResult run_select(Command& command, const Context& context) {
  const Stopwatch clock;
  Pace pace;
  double end_of_phase = 0;
  Context watched = context;
  watched.callbacks.progress = [&](const Progress& progress) {
    end_of_phase = clock.seconds() + pace.seconds_left(progress);
    context.callbacks.progress(progress);
  };
  try {
    return load_and_select(command, watched);
  } catch (const Stopped& stop) {
    const bool is_too_soon = dynamic_cast<const StoppedTooSoon*>(&stop) != nullptr;
    // It asks for twice the time to the end of the present phase, as others may follow.
    const double seconds = std::ceil(2 * std::max(end_of_phase, clock.seconds()));
    CommandResult(context).write_text(
        command.arguments.stop_out,
        is_too_soon ? fmt::format("{{\"seconds_needed\": {}}}\n", seconds) : "{}\n");
    if (!is_too_soon) throw;
    throw Stopped(fmt::format("{}: it needs about {} s", stop.what(), seconds));
  }
}

CommandResult run_question(Command& command, const Context& context) {
  return command.run(command.load(context));
}

template <Report (*kWork)(const Arguments&, const Context&)>
CommandResult run_on_files(Command& command, const Context& context) {
  CommandResult result(context);
  result.report = kWork(command.arguments, context);
  result.write_text(command.arguments.output, result.report.json);
  return result;
}

Report convert(const Arguments& given, const Context& context) {
  return convert_file(given.graph, given.out, given.reading, given.saving, context);
}

Report generate(const Arguments& given, const Context& context) {
  return generate_file(given.out, given.generating, given.saving, context);
}

Report info(const Arguments& given, const Context& context) {
  return describe_file(given.graph, given.reading, context);
}

constexpr std::array kSubcommands{
    Subcommand{
        "select", "Pick seeds against a rival",
        "  tcim select graph.txt -k 50 --seeds-out rival.txt\n"
        "  mpirun -n 8 tcim select graph.h5 --rival rival.txt --model wave --output result.json\n"
        "  tcim select people.csv --undirected --rival rival.txt --certify 0.7\n"
        "  tcim select graph.txt --rival rumour.txt --objective block --costs nodes.csv --budget 10000\n"
        "  tcim select graph.h5 --epsilon 0.02 --checkpoint saved --time-limit 3500",
        run_select},
    Subcommand{"evaluate", "Score a seed set by forward simulation",
               "  tcim evaluate graph.txt --seeds ours.txt --rival theirs.txt\n"
               "  tcim evaluate graph.txt --seeds result.json --adoption-out nodes.csv",
               run_question},
    Subcommand{"compare", "Compare seed sets and algorithms on the same samples",
               "  tcim compare graph.txt --rival rival.txt\n"
               "  tcim compare graph.txt --rival rival.txt --seeds mine.txt --algorithms tcim,degree -k 20 "
               "-o table.json",
               run_question},
    Subcommand{"learn", "Fit the edges' probabilities to a log of adoptions",
               "  tcim learn graph.txt learned.h5 --log adoptions.csv\n"
               "  tcim learn follows.csv learned.csv --reverse --log posts.csv --log-columns "
               "url,account,date --window 36h",
               run_question},
    Subcommand{"convert", "Store a graph as HDF5, which loads at the speed of the disk",
               "  tcim convert graph.txt.gz graph.h5\n"
               "  tcim convert people.csv people.h5 --undirected --probability normalized",
               run_on_files<convert>},
    Subcommand{"generate", "Make a random graph whose degrees follow a power law",
               "  tcim generate graph.txt --nodes 100000 --edges 1000000\n"
               "  tcim generate large.h5 --nodes 4000000 --edges 60000000 --seed 7",
               run_on_files<generate>},
    Subcommand{"info", "Say what a graph file or a checkpoint folder holds",
               "  tcim info people.csv --undirected\n  tcim info saved", run_on_files<info>},
};

}  // namespace

std::span<const Subcommand> subcommands() { return kSubcommands; }

}  // namespace tcim
