#include "cluster/machine_memory.hpp"

#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cstdlib>

#include "base/environment.hpp"
#include "base/text.hpp"

namespace tcim {
namespace {

constexpr std::size_t kAlignment = 64;
// MPI keeps its own buffers in the same place.
constexpr std::size_t kRoomPerRank = std::size_t{8} << 20;

const char* window_folder() {
  const char* chosen = std::getenv("OMPI_MCA_osc_sm_backing_directory");
  return chosen != nullptr ? chosen : "/dev/shm";
}

// The spare huge page lets the last bytes lie on a whole one.
std::size_t window_size(std::size_t bytes) {
  return bytes + kAlignment + (deserves_huge_pages(bytes) ? kHugePage : 0);
}

// If the first rank cannot create the window's file, the others hang or die of SIGBUS, so check beforehand.
bool has_room_for_window(std::size_t bytes, int ranks) {
  // Open MPI wants a twentieth to spare.
  const std::size_t needed = window_size(bytes) + bytes / 16 + kRoomPerRank * ranks;
  struct statvfs space {};
  rlimit largest_file{};
  return statvfs(window_folder(), &space) == 0 && space.f_bavail * space.f_frsize >= needed &&
         access(window_folder(), W_OK) == 0 && getrlimit(RLIMIT_FSIZE, &largest_file) == 0 &&
         largest_file.rlim_cur >= needed;
}

// Without control groups, Slurm adds up the resident sizes of the ranks, and each of those has the window.
void warn_of_slurm_accounting(const Call& call, std::size_t bytes, std::string_view purpose) {
  const std::uint64_t limit = slurm_memory_limit().value_or(0);
  const std::optional<GroupMemory> group = control_group_memory();
  const std::uint64_t counted = (bytes + private_bytes()) * call.cluster.machine_ranks();
  if (limit == 0 || counted < limit || bytes < private_bytes() / 8 || (group && group->limit < 2 * limit))
    return;
  call.warn(
      fmt::format("Slurm may count {} once for each of {} ranks, {} in all, and end the job for passing its "
                  "{}; if it does, ask it for that much memory, or use fewer ranks on each machine",
                  purpose, call.cluster.machine_ranks(), in_bytes(static_cast<double>(counted)),
                  in_bytes(static_cast<double>(limit))));
}

// Each rank of the group in turn sends the part of `all` that it has filled.
void broadcast_from_each(std::span<std::byte> filled, std::span<std::byte> all, Cluster& cluster,
                         Communicators::Group group) {
  Communicators& ranks = *cluster.communicators();
  for (int owner = 0; owner < ranks.size_of(group); ++owner) {
    std::array<std::int64_t, 2> place{filled.empty() ? 0 : filled.data() - all.data(), std::ssize(filled)};
    ranks.broadcast(std::as_writable_bytes(std::span(place)), owner, group, cluster.piece_bytes());
    ranks.broadcast(all.subspan(place[0], place[1]), owner, group, cluster.piece_bytes());
  }
}

std::span<std::byte> aligned_part(std::span<std::byte> window, std::size_t bytes) {
  void* start = window.data();
  std::size_t room = window.size();
  return window.empty()
             ? window
             : std::span(static_cast<std::byte*>(std::align(kAlignment, bytes, start, room)), bytes);
}

}  // namespace

MachineMemory::MachineMemory(const Call& call, std::size_t bytes, std::string_view purpose)
    : cluster_(call.cluster) {
  const bool wants_window = cluster_.machine_ranks() > 1;
  std::uint64_t ranks_lacking_room =
      wants_window && !has_room_for_window(bytes, cluster_.machine_ranks()) ? 1 : 0;
  cluster_.sum_on_machine(std::span(&ranks_lacking_room, 1));
  const MemoryBudget budget(call);
  budget.require(cluster_.machine_rank() > 0 ? 0 : static_cast<double>(bytes), purpose);
  cluster_.wait_for_all();  // No machine may go on to its window while another is failing.
  if (cluster_.ranks() > 1) window_ = cluster_.communicators()->make_window();
  const bool tries_window = wants_window && ranks_lacking_room == 0;
  if (tries_window) bytes_ = aligned_part(window_->allocate(window_size(bytes)), bytes);
  const bool shares = bytes_.data() != nullptr;

  enum Obstacle : std::uint64_t { None, NoRoom, NoWindow };
  if (const std::uint64_t worst = cluster_.max_of(shares || !wants_window ? None
                                                  : tries_window          ? NoWindow
                                                                          : NoRoom);
      worst != None) {
    call.warn(fmt::format("{} for {} ({}), so each rank holds a private copy",
                          worst == NoRoom ? fmt::format("shared memory ({}) is too small", window_folder())
                                          : "MPI cannot make a shared window",
                          purpose, in_bytes(static_cast<double>(bytes))));
    budget.require(shares && cluster_.machine_rank() > 0 ? 0 : static_cast<double>(bytes), purpose);
  }
  if (shares) {
    warn_of_slurm_accounting(call, bytes, purpose);
    view_.emplace(bytes_);
    view_->collapse(cluster_.machine_rank(), cluster_.machine_ranks());
    bytes_ = view_->bytes();
  } else {
    private_copy_.resize(bytes);
    bytes_ = private_copy_;
  }
  cluster_.wait_for_all();
  if (view_) {
    view_->collapse(0, 1);  // Maps the other ranks' huge pages whole.
    counted_ = {&cluster_.window_bytes, [bytes](std::uint64_t* total) { *total -= bytes; }};
    cluster_.window_bytes += bytes;
  }
  // A window counts against no rank's ceiling, so the ceilings are lowered again by its size.
  budget.require(0, purpose);
}

MachineMemory::~MachineMemory() = default;

IndexRange MachineMemory::parts_to_fill(std::uint64_t parts) const {
  return IndexRange{0, parts}.part(cluster_.machine_rank(), cluster_.machine_ranks());
}

void MachineMemory::publish(std::span<std::byte> filled) {
  std::atomic_thread_fence(std::memory_order_seq_cst);
  cluster_.wait_for_all();
  if (view_ || cluster_.machine_ranks() == 1) return;
  broadcast_from_each(filled, bytes_, cluster_, Communicators::Machine);
}

void MachineMemory::publish_across(std::span<std::byte> filled) {
  if (cluster_.machines() == 1) return;
  cluster_.wait_for_all();
  const bool leads = cluster_.machine_rank() == 0;
  if (leads) broadcast_from_each(filled, bytes_, cluster_, Communicators::Leaders);
  publish(leads ? bytes_ : std::span<std::byte>());
}

}  // namespace tcim
