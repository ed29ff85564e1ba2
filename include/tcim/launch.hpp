// For a program that runs the same way alone, under mpirun and under srun, and leaves MPI to tcim.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "tcim/context.hpp"

namespace tcim {

/// MPI for the life of a program; make one at most. A process that no launcher started does without MPI,
/// whose start takes a good part of a second. So does one with `TCIM_ALONE=1` in its environment.
class TCIM_API Launch {
 public:
  Launch();
  Launch(const Launch&) = delete;
  Launch& operator=(const Launch&) = delete;
  ~Launch();

  /// A context on all ranks. Refuses a launcher that started copies which do not know of each other.
  Context context() const;

  /// Whether this process is the one to print: rank 0, or the first of such lone copies.
  bool speaks() const;

 private:
  std::shared_ptr<Cluster> cluster_;
  std::string refusal_;
  bool speaks_ = true;
};

/// Runs `work`, which may call tcim, on every rank. If it throws on one, all throw, and none is left waiting.
TCIM_API void on_all_ranks(const Context& context, const std::function<void()>& work);

/// Runs `work` on rank 0 alone, and gives every rank its text or its error.
TCIM_API std::string on_rank_zero(const Context& context, const std::function<std::string()>& work);

/// Such as "tcim 1.2.3, built with Open MPI v4.1.4, parallel HDF5 1.10.8 and CUDA 13.0".
TCIM_API std::string build_description();

}  // namespace tcim
