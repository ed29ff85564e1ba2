// The cores on which threads may run. Each list is in rising order.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <span>
#include <thread>
#include <vector>

namespace tcim {

// Process 0 is the calling thread.
std::vector<std::uint32_t> affinity_of(pid_t process);

// Under OMP_PROC_BIND, an OpenMP library that some other module loads binds the calling thread to one core,
// and new threads would inherit that. Its places are the cores that the process had before. Empty if none has
// any.
std::vector<std::uint32_t> cores_of_openmp();

// Does nothing if there are no `cores`.
void run_on(std::thread& thread, std::span<const std::uint32_t> cores);

}  // namespace tcim
