#pragma once

#include <stdexcept>

#include "tcim/export.hpp"

namespace tcim {

/// The base of everything that tcim throws. Every rank throws the same error, whichever rank met it.
struct TCIM_API Error : std::runtime_error {
  using std::runtime_error::runtime_error;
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

}  // namespace tcim
