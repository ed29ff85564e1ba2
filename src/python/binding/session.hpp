#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <optional>

#include "tcim/launch.hpp"

namespace tcim::python {

namespace nb = nanobind;

// `probability=0.1`, as Python writes it.
std::string as_keyword(std::string_view option, std::string_view value);

// Bytes that are no UTF-8 are replaced, so that a message can always be shown.
nb::str to_python(std::string_view text);

// One call into the library, made without the interpreter's lock. The listener is a tcim._calls.Listener.
class Session {
 public:
  explicit Session(nb::handle listener) : listener_(listener) {}

  // They last as long as the session.
  Callbacks callbacks();

  // What Python raised meanwhile, such as KeyboardInterrupt, ends the work and is raised here. The
  // other ranks then throw too, even if the work was done by then.
  template <class Work>
  auto run(const Context& context, const Work& work) {
    std::optional<decltype(work())> result;
    try {
      const nb::gil_scoped_release unlocked;
      result.emplace(work());
      on_all_ranks(context, [&] {
        if (raised_) throw Cancelled("the call was cancelled");
      });
    } catch (const Error&) {
      if (!raised_) throw;
    }
    if (raised_ || !result) std::rethrow_exception(raised_);
    return std::move(*result);
  }

 private:
  using Clock = std::chrono::steady_clock;

  template <class Work>
  void in_python(const Work& work);
  static bool is_due(Clock::time_point& last);

  nb::handle listener_;
  std::exception_ptr raised_;
  Clock::time_point last_progress_ = Clock::now();
  Clock::time_point last_look_ = last_progress_;
};

}  // namespace tcim::python
