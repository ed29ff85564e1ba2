#pragma once

#include <cstdint>
#include <string>

namespace tcim {

/// A result as the program prints it.
struct Report {
  std::string text;  ///< For people.
  std::string json;  ///< For programs; the manual lists its fields.
};

/// What a call cost on this rank. Unlike the rest of the result, it varies from run to run.
struct Effort {
  std::uint64_t resumed_samples = 0;   ///< Samples that a checkpoint spared, over all ranks.
  std::uint64_t sample_bytes = 0;      ///< Memory of the final samples, over all ranks.
  double bounds_seconds = 0;           ///< Time in EstimateLB and RefineLB.
  double sample_seconds = 0;           ///< Time drawing, loading and saving the final samples.
  double select_seconds = 0;           ///< Time picking and scoring the seeds.
  double total_seconds = 0;            ///< Time in the whole call.
  std::uint64_t peak_bytes = 0;        ///< The most that any rank's process has held so far.
  std::uint64_t collectives = 0;       ///< The context's collective operations so far.
  std::uint64_t collective_bytes = 0;  ///< What this rank put into them.
  double prove_seconds = 0;            ///< Time proving the gap.
  /// If a limit on time or memory ended the run, the `max_samples` that gives the same result; otherwise 0.
  std::uint64_t max_samples_to_repeat = 0;
  bool ran_out_of_memory = false;    ///< Whether that limit was the one on memory.
  std::uint64_t threads = 1;         ///< The most threads that any rank was allowed.
  double parallel_seconds = 0;       ///< Time in the steps that several threads can share; 0 with one thread.
  std::uint64_t least_threads = 1;   ///< The fewest threads that any rank was allowed.
  std::string device = "cpu";        ///< Or the name of rank 0's GPU, if it started one.
  std::uint64_t device_samples = 0;  ///< The samples that GPUs drew, over all ranks.
  double device_start_seconds = 0;   ///< Time starting the GPU and copying the graph to it.
};

}  // namespace tcim
