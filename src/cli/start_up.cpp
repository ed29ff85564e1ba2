#include "cli/start_up.hpp"

#include <future>

#include "base/launcher.hpp"
#include "base/text.hpp"

namespace tcim {

bool is_first_copy() {
  const std::optional<Launcher> launcher = Launcher::of_this_process();
  return !launcher || launcher->rank == 0;
}

std::unique_ptr<Launch> start_up(Console& console) {
  if (!Launcher::of_this_process() || !is_first_copy()) return std::make_unique<Launch>();
  std::future<void> watch;  // before the promise, which ends the wait when it goes
  std::promise<void> started;
  watch = std::async(std::launch::async | std::launch::deferred, [&console, end = started.get_future()] {
    if (end.wait_for(std::chrono::seconds(5)) == std::future_status::ready) return;
    console.note(
        fmt::format("waiting for the other ranks to start; if none will, as for a shell in a job step, "
                    "press Ctrl-C and set {}=1",
                    kAloneVariable));
  });
  return std::make_unique<Launch>();
}

}  // namespace tcim
