// The MPI handles behind a Cluster.
#include <thread>

#include "cluster/cluster.hpp"
#include "tcim/mpi.hpp"

namespace tcim {
namespace {

void combine_statuses(void* others, void* own, int* count, MPI_Datatype* /*type*/) {
  for (int message = 0; message < *count; ++message) {
    const StatusMessage& from = static_cast<const StatusMessage*>(others)[message];
    StatusMessage& to = static_cast<StatusMessage*>(own)[message];
    to.first_failed_rank = std::min(to.first_failed_rank, from.first_failed_rank);
    to.retired_windows = std::min(to.retired_windows, from.retired_windows);
    for (std::size_t i = 0; i < to.maxima.size(); ++i) to.maxima[i] = std::max(to.maxima[i], from.maxima[i]);
    for (std::size_t i = 0; i < to.sums.size(); ++i) to.sums[i] += from.sums[i];
  }
}

// MPI_Wait spins. A rank may wait minutes here while another reads a file, so it soon starts to sleep.
void wait_with_backoff(MPI_Request& request) {
  const Stopwatch waiting;
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    if (waiting.seconds() > 0.02) {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    } else if (waiting.seconds() > 50e-6) {
      // On a shared core a yield costs milliseconds, so short waits only spin.
      std::this_thread::yield();
    }
  }
}

class MpiCommunicators final : public Communicators {
 public:
  explicit MpiCommunicators(MPI_Comm parent) {
    MPI_Comm_dup(parent, &groups_[All]);
    // An error inside MPI leaves no way to agree on anything, so it ends the job.
    MPI_Comm_set_errhandler(of(All), MPI_ERRORS_ARE_FATAL);
    MPI_Type_contiguous(sizeof(StatusMessage) / sizeof(std::uint64_t), MPI_UINT64_T, &status_type_);
    MPI_Type_commit(&status_type_);
    MPI_Op_create(combine_statuses, 1, &status_operation_);
    MPI_Comm_split_type(of(All), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &groups_[Machine]);
    MPI_Comm_split(of(All), rank_in(Machine) == 0 ? 0 : MPI_UNDEFINED, 0, &groups_[Leaders]);
  }

  MpiCommunicators(const MpiCommunicators&) = delete;
  MpiCommunicators& operator=(const MpiCommunicators&) = delete;

  ~MpiCommunicators() override {
    // A caller's objects may outlive its MPI_Finalize, after which no handle may be freed.
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (finalized != 0) return;
    free_retired_windows(retired_windows_.size());
    MPI_Op_free(&status_operation_);
    MPI_Type_free(&status_type_);
    for (const Group group : {Leaders, Machine, All}) {
      if (of(group) != MPI_COMM_NULL) MPI_Comm_free(&groups_[group]);
    }
  }

  // That of the leaders is null on the other ranks.
  MPI_Comm of(Group group) const { return groups_[group]; }

  int rank_in(Group group) const override {
    int rank = 0;
    MPI_Comm_rank(of(group), &rank);
    return rank;
  }

  int handle_of(Group group) const override { return MPI_Comm_c2f(of(group)); }

  int size_of(Group group) const override {
    int size = 1;
    MPI_Comm_size(of(group), &size);
    return size;
  }

  void allreduce_status(StatusMessage& status) override {
    status.retired_windows = retired_windows_.size();
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &status, 1, status_type_, status_operation_, of(All), &request);
    wait_with_backoff(request);
    free_retired_windows(status.retired_windows);
  }

  void allreduce(std::span<std::byte> integers, std::size_t width, Operation operation,
                 Group group) override {
    MPI_Allreduce(MPI_IN_PLACE, integers.data(), static_cast<int>(integers.size() / width),
                  width == sizeof(std::uint32_t) ? MPI_UINT32_T : MPI_UINT64_T,
                  operation == Max ? MPI_MAX : MPI_SUM, of(group));
  }

  void broadcast(std::span<std::byte> bytes, int root, Group group, std::size_t piece_bytes) override {
    for (std::size_t done = 0; done < bytes.size(); done += piece_bytes) {
      const auto count = static_cast<int>(std::min(piece_bytes, bytes.size() - done));
      MPI_Bcast(bytes.data() + done, count, MPI_BYTE, root, of(group));
    }
  }

  void all_to_all(const AlltoallBuffer& outgoing, AlltoallBuffer& incoming) noexcept override {
    const int own = rank_in(All);
    const int ranks = size_of(All);
    std::vector<std::uint64_t> sizes(ranks);
    for (int rank = 0; rank < ranks; ++rank) sizes[rank] = outgoing.of(rank).size();
    incoming.starts.assign(ranks + 1, 0);
    MPI_Alltoall(sizes.data(), 1, MPI_UINT64_T, &incoming.starts[1], 1, MPI_UINT64_T, of(All));
    incoming.make_room();
    std::vector<MPI_Request> requests;
    for (int step = 1; step < ranks; ++step) {
      const int from = (own + ranks - step) % ranks;
      const int to = (own + step) % ranks;
      if (const auto size = static_cast<int>(incoming.of(from).size()); size > 0)
        MPI_Irecv(&incoming.room[incoming.starts[from]], size, MPI_UINT32_T, from, kDataTag, of(All),
                  &requests.emplace_back());
      if (const auto size = static_cast<int>(sizes[to]); size > 0)
        MPI_Isend(outgoing.of(to).data(), size, MPI_UINT32_T, to, kDataTag, of(All),
                  &requests.emplace_back());
    }
    std::ranges::copy(outgoing.of(own), incoming.room.data() + incoming.starts[own]);
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  }

  void send(std::span<const std::byte> bytes, int to) override {
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, to, kDataTag, of(All));
  }

  void receive(std::span<std::byte> bytes, int from) override {
    MPI_Recv(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, from, kDataTag, of(All),
             MPI_STATUS_IGNORE);
  }

  bool has_failure_notice() const override {
    int found = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, kFailureTag, of(All), &found, MPI_STATUS_IGNORE);
    return found != 0;
  }

  void send_failure_notices() override {
    if (!sent_notices_.empty()) return;
    for (const int rank : neighbours(1))
      MPI_Isend(nullptr, 0, MPI_BYTE, rank, kFailureTag, of(All), &sent_notices_.emplace_back());
  }

  void drain_failure_notices() override {
    send_failure_notices();
    for (const int rank : neighbours(-1))
      MPI_Recv(nullptr, 0, MPI_BYTE, rank, kFailureTag, of(All), MPI_STATUS_IGNORE);
    MPI_Waitall(static_cast<int>(sent_notices_.size()), sent_notices_.data(), MPI_STATUSES_IGNORE);
    sent_notices_.clear();
  }

  std::unique_ptr<SharedWindow> make_window() override { return std::make_unique<Window>(*this); }

 private:
  class Window : public SharedWindow {
   public:
    explicit Window(MpiCommunicators& owner) : owner_(owner) {}
    ~Window() override { owner_.retired_windows_.push_back(handle_); }

    std::span<std::byte> allocate(std::size_t bytes) override {
      MPI_Comm machine = owner_.of(Machine);
      auto size = static_cast<MPI_Aint>(owner_.rank_in(Machine) == 0 ? bytes : 0);
      void* start = nullptr;
      int unit = 0;
      MPI_Comm_set_errhandler(machine, MPI_ERRORS_RETURN);
      const bool made =
          MPI_Win_allocate_shared(size, 1, MPI_INFO_NULL, machine, &start, &handle_) == MPI_SUCCESS;
      MPI_Comm_set_errhandler(machine, MPI_ERRORS_ARE_FATAL);
      const bool found = made && MPI_Win_set_errhandler(handle_, MPI_ERRORS_RETURN) == MPI_SUCCESS &&
                         MPI_Win_shared_query(handle_, 0, &size, &unit, &start) == MPI_SUCCESS &&
                         start != nullptr;
      std::array<int, 2> on_all{made, found};
      MPI_Allreduce(MPI_IN_PLACE, on_all.data(), 2, MPI_INT, MPI_MIN, machine);
      if (on_all[1] != 0) return {static_cast<std::byte*>(start), bytes};
      if (on_all[0] != 0) MPI_Win_free(&handle_);  // That takes all ranks.
      handle_ = MPI_WIN_NULL;
      return {};
    }

   private:
    MpiCommunicators& owner_;
    MPI_Win handle_ = MPI_WIN_NULL;
  };

  // The communicators are tcim's own, and carry no other messages.
  enum Tag : int { kFailureTag, kDataTag };

  // The ranks 1, 2, 4, ... after this one, or before it if `direction` is -1.
  std::vector<int> neighbours(int direction) const {
    const int ranks = size_of(All);
    std::vector<int> found;
    for (int step = 1; step < ranks; step *= 2)
      found.push_back((rank_in(All) + ranks + direction * step) % ranks);
    return found;
  }

  void free_retired_windows(std::size_t count) {
    for (MPI_Win& window : std::span(retired_windows_).first(count)) {
      if (window != MPI_WIN_NULL) MPI_Win_free(&window);
    }
    retired_windows_.erase(retired_windows_.begin(),
                           retired_windows_.begin() + static_cast<std::ptrdiff_t>(count));
  }

  std::array<MPI_Comm, 3> groups_{MPI_COMM_NULL, MPI_COMM_NULL, MPI_COMM_NULL};
  MPI_Datatype status_type_ = MPI_DATATYPE_NULL;
  MPI_Op status_operation_ = MPI_OP_NULL;
  std::vector<MPI_Request> sent_notices_;
  // Freeing a window is collective, so no destructor may do it: its rank may be the only one that is
  // throwing. Windows wait here until a status exchange shows that every rank has released them.
  std::vector<MPI_Win> retired_windows_;
};

}  // namespace

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  std::string version(text.data());
  std::replace(version.begin(), version.end(), '\t', ' ');  // as MPICH has one
  return version.substr(0, version.find_first_of(",\n"));
}

bool mpi_is_running() {
  int begun = 0;
  int ended = 0;
  MPI_Initialized(&begun);
  MPI_Finalized(&ended);
  return begun != 0 && ended == 0;
}

Context context_on(MPI_Comm communicator) {
  return {Callbacks{}, std::make_shared<Cluster>(std::make_unique<MpiCommunicators>(communicator))};
}

Context context_on_handle(int communicator) { return context_on(MPI_Comm_f2c(communicator)); }

}  // namespace tcim
