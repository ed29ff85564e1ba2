#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "tcim/export.hpp"

namespace tcim {

/// How a front end writes an option that a message names. `option` is the field's name, such as
/// "max_samples"; `value` may be empty. Without one, messages have the words of C++: `max_samples = 0`.
using Spelling = std::function<std::string(std::string_view option, std::string_view value)>;

/// The base of everything that tcim throws. Every rank throws the same error, whichever rank met it. On that
/// rank it nests what was first thrown, such as a callback's own exception: see `std::rethrow_if_nested`.
struct TCIM_API Error : std::runtime_error {
  explicit Error(const std::string& message);
  explicit Error(const char* message) : Error(std::string(message)) {}

  /// `what()`, with the options written in another way.
  std::string spelled(const Spelling& spelling) const;

 private:
  std::runtime_error unspelled_;  // Unlike a string, it is copied without throwing.
};

/// Bad options or bad input; the message names the cause and the remedy.
struct TCIM_API InputError : Error {
  using Error::Error;
};

/// A failure while running, such as too little memory or a full disk.
struct TCIM_API RunError : Error {
  using Error::Error;
};

/// The job was asked to stop and has saved its checkpoint; the same call resumes it.
struct TCIM_API Stopped : Error {
  using Error::Error;
};

/// `Callbacks::should_cancel` ended a call that had no checkpoint. Its graph can still be used.
struct TCIM_API Cancelled : Error {
  using Error::Error;
};

}  // namespace tcim
