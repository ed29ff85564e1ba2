#include "session.hpp"

namespace tcim::python {

std::string as_keyword(std::string_view option, std::string_view value) {
  const std::string keyword = std::string(option) + '=';
  if (value == "true" || value == "false") return keyword + (value == "true" ? "True" : "False");
  const bool is_bare =
      value.find_first_not_of("0123456789.e+-") == std::string_view::npos || value == "nan" || value == "inf";
  return is_bare ? keyword + std::string(value) : keyword + '\'' + std::string(value) + '\'';
}

nb::str to_python(std::string_view text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

template <class Work>
void Session::in_python(const Work& work) {
  if (raised_) return;
  const nb::gil_scoped_acquire locked;
  try {
    work();
  } catch (const nb::python_error&) {
    raised_ = std::current_exception();
  }
}

// Taking the lock may mean waiting for another thread, so it is done seldom.
bool Session::is_due(Clock::time_point& last) {
  const Clock::time_point now = Clock::now();
  if (now - last < std::chrono::milliseconds(100)) return false;
  last = now;
  return true;
}

Callbacks Session::callbacks() {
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

}  // namespace tcim::python
