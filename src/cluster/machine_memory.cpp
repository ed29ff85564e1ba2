#include "cluster/machine_memory.hpp"

#include <sys/statvfs.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <vector>

#include "base/text.hpp"
#include "cluster/communicators.hpp"
#include "cluster/memory_budget.hpp"

namespace tcim {
namespace {

constexpr std::size_t kAlignment = 64;
// MPI keeps its own buffers in the same place.
constexpr std::size_t kRoomPerRank = std::size_t{8} << 20;

const char* window_folder() {
  const char* chosen = std::getenv("OMPI_MCA_osc_sm_backing_directory");
  return chosen != nullptr ? chosen : "/dev/shm";
}

// A window larger than its folder hangs or dies of SIGBUS, so ask first.
std::size_t room_for_windows() {
  struct statvfs space {};
  return statvfs(window_folder(), &space) == 0 ? space.f_bavail * space.f_frsize : 0;
}

}  // namespace

// With several ranks each has one, so that all retire as many; a rank with a private copy leaves it null.
struct MachineMemory::Window {
  explicit Window(Communicators& owner) : communicators(owner) {}
  ~Window() { communicators.retired_windows.push_back(handle); }

  std::span<std::byte> allocate(std::size_t bytes, bool leads) {
    // The spare huge page lets the last bytes lie on a whole one.
    const std::size_t spare = kAlignment + (deserves_huge_pages(bytes) ? kHugePage : 0);
    auto size = static_cast<MPI_Aint>(leads ? bytes + spare : 0);
    void* start = nullptr;
    int unit = 0;
    MPI_Win_allocate_shared(size, 1, MPI_INFO_NULL, communicators.machine, &start, &handle);
    MPI_Win_shared_query(handle, 0, &size, &unit, &start);
    std::size_t room = size;
    return {static_cast<std::byte*>(std::align(kAlignment, bytes, start, room)), bytes};
  }

  Communicators& communicators;
  MPI_Win handle = MPI_WIN_NULL;
};

MachineMemory::MachineMemory(const Call& call, std::size_t bytes, std::string_view purpose)
    : cluster_(call.cluster) {
  const bool wants_window = cluster_.machine_ranks() > 1;
  const bool lacks_room =
      wants_window && room_for_windows() < bytes + kRoomPerRank * cluster_.machine_ranks();
  std::uint64_t ranks_lacking_room = lacks_room ? 1 : 0;
  cluster_.sum_on_machine(std::span(&ranks_lacking_room, 1));
  if (cluster_.max_of(ranks_lacking_room) > 0) {
    call.note(fmt::format("shared memory ({}) is too small for {} ({}), so each rank holds a private copy",
                          window_folder(), purpose, in_bytes(static_cast<double>(bytes))));
  }
  const bool shares = wants_window && ranks_lacking_room == 0;
  const MemoryBudget budget(call);
  budget.require(shares && cluster_.machine_rank() > 0 ? 0 : static_cast<double>(bytes), purpose);
  cluster_.wait_for_all();  // No machine may go on to its window while another is failing.
  if (cluster_.ranks() > 1) window_ = std::make_unique<Window>(*cluster_.communicators());
  if (shares) {
    view_.emplace(window_->allocate(bytes, cluster_.machine_rank() == 0));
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
  // A window is under no rank's ceiling, so the room that was set aside for it is taken back.
  if (call.memory_limit) budget.require(0, purpose);
}

MachineMemory::~MachineMemory() = default;

IndexRange MachineMemory::parts_to_fill(std::uint64_t parts) const {
  return IndexRange{0, parts}.part(cluster_.machine_rank(), cluster_.machine_ranks());
}

void MachineMemory::publish(std::span<std::byte> filled) {
  std::atomic_thread_fence(std::memory_order_seq_cst);
  cluster_.wait_for_all();
  if (view_ || cluster_.machine_ranks() == 1) return;
  MPI_Comm machine = cluster_.communicators()->machine;
  for (int owner = 0; owner < cluster_.machine_ranks(); ++owner) {
    std::array<std::int64_t, 2> place{filled.empty() ? 0 : filled.data() - bytes_.data(), std::ssize(filled)};
    MPI_Bcast(place.data(), 2, MPI_INT64_T, owner, machine);
    broadcast_in_pieces(bytes_.subspan(place[0], place[1]), owner, machine, cluster_.piece_bytes());
  }
}

void MachineMemory::publish_from_root() {
  cluster_.wait_for_all();
  const bool leads = cluster_.machine_rank() == 0;
  if (leads && cluster_.machines() > 1) {
    broadcast_in_pieces(bytes_, 0, cluster_.communicators()->leaders, cluster_.piece_bytes());
  }
  publish(leads ? bytes_ : std::span<std::byte>());
}

}  // namespace tcim
