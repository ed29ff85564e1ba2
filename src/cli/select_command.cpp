#include "base/stopped_too_soon.hpp"
#include "base/text.hpp"
#include "cli/stop_signals.hpp"
#include "cli/subcommands.hpp"
#include "cli/time_needed.hpp"
#include "cluster/cluster.hpp"

namespace tcim {
namespace {

// A signal cuts loading short too. The time limit waits for it, so that a first run saves something.
Graph load(const Arguments& given, Context context) {
  context.callbacks.should_cancel = stop_was_signalled;
  try {
    return Graph::read(given.graph, given.reading, context);
  } catch (const Cancelled&) {
    throw StoppedTooSoon("the graph was still loading; resume with more time");
  }
}

CommandResult load_and_select(Command& command, Context context) {
  command.arguments.reading.memory = command.arguments.select.memory;
  const Graph graph = load(command.arguments, context);
  const bool is_late = stop_was_signalled() || command.is_past_time_limit();
  context.callbacks.should_stop = stop_was_signalled;
  try {
    return command.select(graph.with_callbacks(context.callbacks));
  } catch (const StoppedTooSoon&) {
    throw;
  } catch (const Stopped&) {
    if (!is_late) throw;
    throw StoppedTooSoon("the checkpoint is saved, but loading took all the time; resume with more time");
  }
}

}  // namespace

CommandResult run_select(Command& command, const Context& context) {
  TimeNeeded time_needed;
  try {
    return load_and_select(command, {time_needed.watching(context.callbacks), context.cluster});
  } catch (const Stopped& stop) {
    const bool is_too_soon = dynamic_cast<const StoppedTooSoon*>(&stop) != nullptr;
    const std::string seconds = is_too_soon ? fmt::format("{}", time_needed.seconds()) : "null";
    if (!context.cluster || context.cluster->is_root())
      CommandResult().write_text(command.arguments.stop_out,
                                 fmt::format("{{\"seconds_needed\": {}}}\n", seconds));
    if (!is_too_soon) throw;
    throw Stopped(fmt::format("{}: it needs about {} s", stop.what(), seconds));
  }
}

}  // namespace tcim
