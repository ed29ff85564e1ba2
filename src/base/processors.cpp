#include "base/processors.hpp"

#include <dlfcn.h>
#include <link.h>
#include <sched.h>

#include <array>
#include <set>
#include <string>

namespace tcim {

using CoreSets = std::array<cpu_set_t, 8>;

std::vector<std::uint32_t> affinity_of(pid_t process) {
  CoreSets sets{};
  std::vector<std::uint32_t> cores;
  if (sched_getaffinity(process, sizeof sets, sets.data()) != 0) return cores;
  const std::size_t count = CPU_COUNT_S(sizeof sets, sets.data());
  for (std::uint32_t core = 0; cores.size() < count; ++core) {
    if (CPU_ISSET_S(core, sizeof sets, sets.data())) cores.push_back(core);
  }
  return cores;
}

std::vector<std::uint32_t> cores_of_openmp() {
  // A wheel brings its own copy under a name such as libgomp-a34b3233.so, whose symbols only its handle
  // finds.
  std::vector<std::string> libraries;
  const auto keep_openmp = [](dl_phdr_info* loaded, std::size_t, void* found) {
    const std::string path = loaded->dlpi_name;
    if (path.find("omp", path.rfind('/')) != std::string::npos)
      static_cast<std::vector<std::string>*>(found)->push_back(path);
    return 0;
  };
  dl_iterate_phdr(keep_openmp, &libraries);
  std::set<std::uint32_t> cores;
  for (const std::string& path : libraries) {
    void* const library = dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD);
    if (library == nullptr) continue;
    const auto binds = reinterpret_cast<int (*)()>(dlsym(library, "omp_get_proc_bind"));
    const auto places = reinterpret_cast<int (*)()>(dlsym(library, "omp_get_num_places"));
    const auto size_of = reinterpret_cast<int (*)(int)>(dlsym(library, "omp_get_place_num_procs"));
    const auto list = reinterpret_cast<void (*)(int, int*)>(dlsym(library, "omp_get_place_proc_ids"));
    for (int place = 0; list != nullptr && binds() != 0 && place < places(); ++place) {
      std::vector<int> ids(size_of(place));
      list(place, ids.data());
      cores.insert(ids.begin(), ids.end());
    }
    dlclose(library);
  }
  return {cores.begin(), cores.end()};
}

void run_on(std::thread& thread, std::span<const std::uint32_t> cores) {
  CoreSets sets{};
  for (const std::uint32_t core : cores) CPU_SET_S(core, sizeof sets, sets.data());
  if (!cores.empty()) pthread_setaffinity_np(thread.native_handle(), sizeof sets, sets.data());
}

}  // namespace tcim
