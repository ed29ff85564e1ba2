#pragma once

#include <nanobind/nanobind.h>

#include <exception>
#include <optional>

#include "base/progress.hpp"
#include "tcim/launch.hpp"

namespace tcim::python {

namespace nb = nanobind;

// `probability=0.1`, as Python writes it.
inline std::string as_keyword(std::string_view option, std::string_view value) {
  const std::string keyword = std::string(option) + '=';
  if (value == "true" || value == "false") return keyword + (value == "true" ? "True" : "False");
  const bool is_bare =
      value.find_first_not_of("0123456789.e+-") == std::string_view::npos || value == "nan" || value == "inf";
  return is_bare ? keyword + std::string(value) : keyword + '\'' + std::string(value) + '\'';
}

// Bytes that are no UTF-8 are replaced, so that a message can always be shown.
inline nb::str to_python(std::string_view text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

// One call into the library, made without the interpreter's lock. The listener is a tcim._calls.Listener.
class Session {
 public:
  explicit Session(nb::handle listener) : listener_(listener) {}

  // They last as long as the session.
  Callbacks callbacks() {
    Callbacks callbacks;
    callbacks.spelling = as_keyword;
    callbacks.note = [this](const std::string& text) {
      in_python([&] { listener_.attr("note")(to_python(text)); });
    };
    callbacks.warning = [this](const std::string& text) {
      in_python([&] { listener_.attr("warn")(to_python(text)); });
    };
    callbacks.progress = [this](const Progress& progress) {
      if (is_due(last_progress_))
        in_python(
            [&] { listener_.attr("progress")(to_python(progress.phase), progress.done, progress.total); });
    };
    callbacks.should_cancel = [this] {
      if (is_due(last_look_)) {
        in_python([&] {
          if (PyErr_CheckSignals() != 0) throw nb::python_error();
          listener_.attr("poll")();
        });
      }
      return raised_ != nullptr;
    };
    return callbacks;
  }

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
  template <class Work>
  void in_python(const Work& work) {
    if (raised_) return;
    const nb::gil_scoped_acquire locked;
    try {
      work();
    } catch (const nb::python_error&) {
      raised_ = std::current_exception();
    }
  }

  // Taking the lock may mean waiting for another thread, so it is done seldom.
  static bool is_due(Stopwatch& since) {
    const bool due = since.seconds() >= 0.1;
    if (due) since.lap();
    return due;
  }

  nb::handle listener_;
  std::exception_ptr raised_;
  Stopwatch last_progress_;
  Stopwatch last_look_;
};

}  // namespace tcim::python
