#include <cmath>

#include "base/stopped_too_soon.hpp"
#include "base/text.hpp"
#include "cli/pace.hpp"
#include "cli/stop_signals.hpp"
#include "cli/subcommands.hpp"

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
  command.arguments.reading.threads = command.arguments.select.threads;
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

}  // namespace tcim
