#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "base/buffer.hpp"

namespace tcim {
namespace {

// Allows for memory that is committed but never touched: a helper thread's stack, and the ends of huge pages.
constexpr std::uint64_t kLeeway = std::uint64_t{12} << 20;

thread_local MemoryCeiling* ceiling_in_force = nullptr;

// From a line such as "VmHWM:  1234 kB".
std::uint64_t bytes_in_proc_file(const char* file, std::string_view key) {
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(key)) return std::stoull(line.substr(key.size())) * 1024;
  }
  return 0;
}

// These are asked for hundreds of times in a short job, and the kernel writes this file far sooner than
// `status`.
struct ProcessBytes {
  std::uint64_t addresses = 0, resident = 0, shared = 0, code = 0, unused = 0, committed = 0;

  ProcessBytes() {
    std::ifstream pages("/proc/self/statm");
    for (std::uint64_t* field : {&addresses, &resident, &shared, &code, &unused, &committed}) {
      pages >> *field;
      *field *= sysconf(_SC_PAGESIZE);
    }
  }
};

std::uint64_t committed_bytes() { return ProcessBytes().committed; }

}  // namespace

MemoryCeiling::MemoryCeiling(std::uint64_t bytes, std::function<std::string()> refusal)
    : bytes_(bytes),
      refusal_(std::move(refusal)),
      idle_bytes_(std::max(committed_bytes(), private_bytes()) - private_bytes()),
      outer_(std::exchange(ceiling_in_force, this)) {}

MemoryCeiling::~MemoryCeiling() { ceiling_in_force = outer_; }

MemoryCeiling* MemoryCeiling::in_force() { return ceiling_in_force; }

void MemoryCeiling::share(MemoryCeiling* ceiling) { ceiling_in_force = ceiling; }

bool MemoryCeiling::measure(std::uint64_t more_bytes) {
  const std::uint64_t needed = committed_bytes() + more_bytes;
  const std::uint64_t allowed = bytes_ + idle_bytes_ + kLeeway;
  room_ = allowed - std::min(allowed, needed);
  granted_ = 0;
  return needed <= allowed;
}

void MemoryCeiling::move_to(std::uint64_t bytes) {
  if (!is_in_force()) return;
  const std::lock_guard lock(ceiling_in_force->mutex_);
  ceiling_in_force->bytes_ = bytes;
  ceiling_in_force->measure(0);
}

std::unique_lock<std::mutex> MemoryCeiling::make_room(std::uint64_t bytes) {
  MemoryCeiling* const ceiling = ceiling_in_force;
  if (ceiling == nullptr) return {};
  std::unique_lock lock(ceiling->mutex_);
  const bool is_small = bytes > 0 && (ceiling->granted_ += bytes) < ceiling->room_ / 16;
  if (!is_small && !ceiling->measure(bytes)) throw OutOfMemory(ceiling->refusal_());
  return lock;
}

void MemoryCeiling::exempt(const std::function<void()>& commit) {
  if (!is_in_force()) return commit();
  const std::lock_guard lock(ceiling_in_force->mutex_);
  const std::uint64_t before = committed_bytes();
  commit();
  ceiling_in_force->idle_bytes_ += std::max(committed_bytes(), before) - before;
}

void MemoryCeiling::check_periodically() {
  constexpr double kMostBytesPerSecond = 1e11;
  if (!is_in_force()) return;
  const double safe_seconds = static_cast<double>(ceiling_in_force->room_) / kMostBytesPerSecond;
  if (ceiling_in_force->since_check_.seconds() < std::max(0.001, safe_seconds)) return;
  make_room(0);
  ceiling_in_force->since_check_.lap();
}

std::uint64_t private_bytes() {
  const ProcessBytes now;
  return now.resident - now.shared;
}

std::uint64_t peak_bytes() { return bytes_in_proc_file("/proc/self/status", "VmHWM:"); }

std::uint64_t available_bytes() { return bytes_in_proc_file("/proc/meminfo", "MemAvailable:"); }

std::optional<std::uint64_t> address_space_left() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return limit.rlim_cur - std::min(limit.rlim_cur, ProcessBytes().addresses);
}

}  // namespace tcim
