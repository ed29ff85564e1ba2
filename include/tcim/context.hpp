#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "tcim/error.hpp"

namespace tcim {

class Cluster;

/// How far one phase of a long call has come.
struct Progress {
  std::string_view phase;  ///< What is being done, such as "sampling".
  std::uint64_t done;      ///< Units finished, over all ranks.
  std::uint64_t total;     ///< Units in the phase, or 0 if unknown.
};

/// How a long call talks to its caller. None but `spelling` and `warning` may be empty.
struct Callbacks {
  /// Takes a remark for the user, such as how a file was read. Called on rank 0.
  std::function<void(const std::string&)> note = [](const std::string&) {};
  /// Takes progress, at least a few times a second. Called on rank 0.
  std::function<void(const Progress&)> progress = [](const Progress&) {};
  /// Polled on every rank while `select` has a checkpoint; true on any makes all save and throw `Stopped`.
  std::function<bool()> should_stop = [] { return false; };
  /// Polled in any call, on every rank that is at work; true on any makes all throw `Cancelled`. Where
  /// `select` has a checkpoint, it acts as `should_stop`.
  std::function<bool()> should_cancel = [] { return false; };
  /// How notes and reports write options.
  Spelling spelling = {};
  /// Takes, in place of `note`, the remarks that a user must not miss, such as a guess about a file.
  std::function<void(const std::string&)> warning = {};

  /// Gives `text` to `warning`, or else to `note`.
  void warn(const std::string& text) const { (warning ? warning : note)(text); }
};

/// Where work runs: by default in this process alone, with no MPI set-up. See `tcim/mpi.hpp` for more.
struct Context {
  Callbacks callbacks;               ///< The caller's hooks.
  std::shared_ptr<Cluster> cluster;  ///< The ranks, opaque; null means this process alone.
};

}  // namespace tcim
