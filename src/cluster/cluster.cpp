#include "cluster/cluster.hpp"

#include <array>
#include <cstring>
#include <map>
#include <numeric>
#include <thread>
#include <type_traits>

#include "base/option_words.hpp"
#include "base/stopped_too_soon.hpp"
#include "base/stopwatch.hpp"
#include "cluster/communicators.hpp"

namespace tcim {
namespace {

// Marks an error that all ranks of `cluster` are throwing already, so that its outer together() lets it pass.
// To any other cluster it is news: one rank may have worked alone.
struct KnownToAll {
  const Cluster* cluster;
};

template <class Kind>
struct Agreed : Kind, KnownToAll {
  Agreed(const std::string& message, const Cluster* among) : Kind(message), KnownToAll{among} {}
};

// Whom the error in flight is known to, if anyone.
const Cluster* cluster_that_knows() {
  try {
    throw;
  } catch (const KnownToAll& known) {
    return known.cluster;
  } catch (...) {
    return nullptr;
  }
}

// The error in flight, or what it was before a cluster took it up.
std::exception_ptr first_cause() {
  try {
    throw;
  } catch (const std::nested_exception& outer) {
    if (cluster_that_knows() != nullptr) return outer.nested_ptr();
    return std::current_exception();
  } catch (...) {
    return std::current_exception();
  }
}

// MPI_Wait spins. A rank may wait minutes here while another reads a file, so it soon starts to sleep.
void wait_politely(MPI_Request& request) {
  const Stopwatch waiting;
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    if (waiting.seconds() > 0.02) {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    } else if (waiting.seconds() >
               50e-6) {  // No sooner: on a core that is shared, a yield costs milliseconds.
      std::this_thread::yield();
    }
  }
}

}  // namespace

struct Cluster::Failure {
  enum Kind : int { Input, Run, Stop, EarlyStop, Cancel } kind = Run;
  std::string message;
  std::exception_ptr cause = {};  // on a rank that met it

  static Failure current() {
    try {
      throw;
    } catch (const Error& error) {
      return {kind_of(error), error.spelled(as_mark), first_cause()};
    } catch (const std::bad_alloc&) {
      return {Run, "out of memory; use more machines, or a larger <<epsilon>>", first_cause()};
    } catch (const std::exception& error) {
      return {Run, error.what(), first_cause()};
    } catch (...) {
      return {Run, "an exception of unknown type", first_cause()};
    }
  }

  static Kind kind_of(const Error& error) {
    if (dynamic_cast<const InputError*>(&error) != nullptr) return Input;
    if (dynamic_cast<const StoppedTooSoon*>(&error) != nullptr) return EarlyStop;
    if (dynamic_cast<const Stopped*>(&error) != nullptr) return Stop;
    return dynamic_cast<const Cancelled*>(&error) != nullptr ? Cancel : Run;
  }

  [[noreturn]] void raise(const Cluster* among) const {
    if (kind == Input) raise_as(Agreed<InputError>(message, among));
    if (kind == Stop) raise_as(Agreed<Stopped>(message, among));
    if (kind == EarlyStop) raise_as(Agreed<StoppedTooSoon>(message, among));
    if (kind == Cancel) raise_as(Agreed<Cancelled>(message, among));
    raise_as(Agreed<RunError>(message, among));
  }

  template <class AgreedError>
  [[noreturn]] void raise_as(const AgreedError& error) const {
    if (!cause) throw AgreedError(error);
    try {
      std::rethrow_exception(cause);
    } catch (...) {
      std::throw_with_nested(error);
    }
  }
};

Cluster::Cluster() = default;

Cluster::Cluster(std::unique_ptr<Communicators> communicators) : communicators_(std::move(communicators)) {
  MPI_Comm_rank(communicators_->all, &rank_);
  MPI_Comm_size(communicators_->all, &ranks_);
  MPI_Comm_rank(communicators_->machine, &machine_rank_);
  MPI_Comm_size(communicators_->machine, &machine_ranks_);
  std::vector<std::uint64_t> leader{machine_rank_ == 0 ? static_cast<std::uint64_t>(rank_) : 0};
  sum_on_machine(leader);
  const std::vector<std::uint64_t> leaders = concatenate(leader);
  std::map<std::uint64_t, std::vector<int>> members;
  for (int rank = 0; rank < ranks_; ++rank) members[leaders[rank]].push_back(rank);
  machines_ = static_cast<int>(members.size());
  machine_ = static_cast<int>(std::distance(members.begin(), members.find(leader[0])));
  contacts_.clear();
  for (const auto& [first, all] : members)
    contacts_.push_back(first == leader[0] ? rank_ : all[rank_ % all.size()]);
}

Cluster::~Cluster() = default;

void Cluster::together(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    if (cluster_that_knows() == this) throw;
    Failure failure = Failure::current();
    roll_call(&failure);
  }
  wait_for_all();
}

void Cluster::on_root(const std::function<void()>& work) {
  together([&] {
    if (is_root()) work();
  });
}

void Cluster::roll_call(Failure* own_failure, RollCall* riding) {
  int first_failed = own_failure != nullptr ? rank_ : ranks_;
  if (ranks_ > 1) {
    if (own_failure != nullptr) communicators_->alarm.sound();
    RollCall empty;
    RollCall& roll = riding != nullptr ? *riding : empty;
    roll.least = {static_cast<std::uint64_t>(first_failed), communicators_->retired_windows.size()};
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &roll, 1, communicators_->roll_type, communicators_->roll_operation,
                   communicators_->all, &request);
    wait_politely(request);
    first_failed = static_cast<int>(roll.least[0]);
    communicators_->free_retired_windows(static_cast<int>(roll.least[1]));
  }
  if (first_failed == ranks_) return;

  Failure failure = own_failure != nullptr ? *own_failure : Failure{};
  if (ranks_ > 1) {
    communicators_->alarm.reset();
    std::array<int, 2> head{failure.kind, static_cast<int>(failure.message.size())};
    MPI_Bcast(head.data(), 2, MPI_INT, first_failed, communicators_->all);
    failure.kind = static_cast<Failure::Kind>(head[0]);
    failure.message.resize(head[1]);
    MPI_Bcast(failure.message.data(), head[1], MPI_CHAR, first_failed, communicators_->all);
  }
  failure.raise(this);
}

void Cluster::heed_alarm() {
  if (ranks_ == 1 || !communicators_->alarm.is_heard()) return;
  communicators_->alarm.sound();
  roll_call(nullptr);
}

// Returns whether there is anyone to talk to.
bool Cluster::open_collective(std::size_t bytes, RollCall* riding) {
  ++traffic_.collectives;
  traffic_.bytes += bytes;
  roll_call(nullptr, riding);
  return ranks_ > 1;
}

void Cluster::wait_for_all() { open_collective(0); }

template <class Integer>
void Cluster::reduce(std::span<Integer> values, Reduction reduction) {
  RollCall roll;
  const auto seats = reduction == Reduction::Max ? std::span<std::uint64_t>(roll.most) : roll.sums;
  if (reduction != Reduction::MachineSum && values.size() <= seats.size()) {
    std::ranges::copy(values, seats.begin());
    open_collective(values.size_bytes(), &roll);
    std::transform(seats.begin(), seats.begin() + std::ssize(values), values.begin(),
                   [](std::uint64_t seat) { return static_cast<Integer>(seat); });
    return;
  }
  if (!open_collective(values.size_bytes())) return;
  MPI_Datatype type = sizeof(Integer) == 4        ? MPI_UINT32_T
                      : std::is_signed_v<Integer> ? MPI_INT64_T
                                                  : MPI_UINT64_T;
  MPI_Op operation = reduction == Reduction::Max ? MPI_MAX : MPI_SUM;
  MPI_Comm group = reduction == Reduction::MachineSum ? communicators_->machine : communicators_->all;
  const std::size_t piece = std::max<std::size_t>(1, piece_bytes_ / sizeof(Integer));
  for (std::size_t done = 0; done < values.size(); done += piece) {
    const auto count = static_cast<int>(std::min(piece, values.size() - done));
    MPI_Allreduce(MPI_IN_PLACE, values.data() + done, count, type, operation, group);
  }
}

template void Cluster::reduce(std::span<std::uint32_t>, Reduction);
template void Cluster::reduce(std::span<std::uint64_t>, Reduction);

void Cluster::sum(std::span<std::uint32_t> values) { reduce(values, Reduction::Sum); }
void Cluster::sum(std::span<std::uint64_t> values) { reduce(values, Reduction::Sum); }
void Cluster::sum(std::span<std::int64_t> values) { reduce(values, Reduction::Sum); }
void Cluster::max(std::span<std::uint64_t> values) { reduce(values, Reduction::Max); }
void Cluster::sum_on_machine(std::span<std::uint64_t> values) { reduce(values, Reduction::MachineSum); }

std::uint64_t Cluster::sum_of(std::uint64_t value) {
  sum(std::span(&value, 1));
  return value;
}

std::uint64_t Cluster::max_of(std::uint64_t value) {
  max(std::span(&value, 1));
  return value;
}

IndexRange Cluster::place_among(std::uint64_t count, Reduction among) {
  const int own = among == Reduction::MachineSum ? machine_rank_ : rank_;
  std::vector<std::uint64_t> starts((among == Reduction::MachineSum ? machine_ranks_ : ranks_) + 1);
  starts[own + 1] = count;
  reduce(std::span(starts), among);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return {starts[own], starts.back()};
}

void Cluster::broadcast_bytes(std::span<std::byte> bytes) {
  if (RollCall roll; !bytes.empty() && bytes.size() <= sizeof roll.sums) {
    if (is_root()) std::memcpy(roll.sums.data(), bytes.data(), bytes.size());
    open_collective(bytes.size(), &roll);
    std::memcpy(bytes.data(), roll.sums.data(), bytes.size());
  } else if (open_collective(bytes.size()))
    broadcast_in_pieces(bytes, 0, communicators_->all, piece_bytes_);
}

void Cluster::broadcast(std::string& text) {
  std::vector<char> characters(text.begin(), text.end());
  broadcast(characters);
  text.assign(characters.begin(), characters.end());
}

}  // namespace tcim
