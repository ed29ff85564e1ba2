#include "cluster/cluster.hpp"

#include <climits>
#include <cstring>
#include <map>

#include "base/text.hpp"
#include "tcim/launch.hpp"

namespace tcim {
namespace {

// Marks an error that all ranks of `cluster` are already throwing, so that an outer together() lets it pass.
// Any other cluster must still spread it, because one rank may have worked alone in a cluster of its own.
struct AgreedAmong {
  const Cluster* cluster;
};

template <class Kind>
struct Agreed : Kind, AgreedAmong {
  Agreed(const std::string& message, const Cluster* among) : Kind(message), AgreedAmong{among} {}
};

// Returns the cluster whose ranks are all throwing the current exception, or null.
const Cluster* agreeing_cluster() {
  try {
    throw;
  } catch (const AgreedAmong& known) {
    return known.cluster;
  } catch (...) {
    return nullptr;
  }
}

// Returns the current exception, or the original one if a cluster has wrapped it.
std::exception_ptr first_cause(const Error& error) {
  const auto* const outer = dynamic_cast<const std::nested_exception*>(&error);
  return outer != nullptr && agreeing_cluster() != nullptr ? outer->nested_ptr() : std::current_exception();
}

}  // namespace

struct Cluster::Failure {
  enum Kind : int { Input, Run, Memory, Stop, EarlyStop, Cancel } kind = Run;
  std::string message;
  std::exception_ptr cause = {};  // on a rank that met it

  static Failure current() {
    try {
      throw;
    } catch (const Error& error) {
      return {kind_of(error), error.spelled(as_mark), first_cause(error)};
    } catch (const std::bad_alloc&) {
      return {Memory, "out of memory; allow each machine more", std::current_exception()};
    } catch (const std::exception& error) {
      return {Run, error.what(), std::current_exception()};
    } catch (...) {
      return {Run, "an exception of unknown type", std::current_exception()};
    }
  }

  static Kind kind_of(const Error& error) {
    if (dynamic_cast<const InputError*>(&error) != nullptr) return Input;
    if (dynamic_cast<const OutOfMemory*>(&error) != nullptr) return Memory;
    if (dynamic_cast<const StoppedTooSoon*>(&error) != nullptr) return EarlyStop;
    if (dynamic_cast<const Stopped*>(&error) != nullptr) return Stop;
    return dynamic_cast<const Cancelled*>(&error) != nullptr ? Cancel : Run;
  }

  [[noreturn]] void raise(const Cluster* among) const {
    if (kind == Input) raise_as(Agreed<InputError>(message, among));
    if (kind == Memory) raise_as(Agreed<OutOfMemory>(message, among));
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
  rank_ = communicators_->rank_in(Communicators::All);
  ranks_ = communicators_->size_of(Communicators::All);
  machine_rank_ = communicators_->rank_in(Communicators::Machine);
  machine_ranks_ = communicators_->size_of(Communicators::Machine);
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
    if (agreeing_cluster() == this) throw;
    Failure failure = Failure::current();
    exchange_status(&failure);
  }
  wait_for_all();
}

void Cluster::on_root(const std::function<void()>& work) {
  together([&] {
    if (is_root()) work();
  });
}

void Cluster::exchange_status(Failure* own_failure, StatusMessage* payload) {
  int first_failed = own_failure != nullptr ? rank_ : ranks_;
  if (ranks_ > 1) {
    if (own_failure != nullptr) communicators_->send_failure_notices();
    StatusMessage empty;
    StatusMessage& status = payload != nullptr ? *payload : empty;
    status.first_failed_rank = first_failed;
    communicators_->allreduce_status(status);
    first_failed = static_cast<int>(status.first_failed_rank);
  }
  if (first_failed == ranks_) return;

  Failure failure = own_failure != nullptr ? *own_failure : Failure{};
  if (ranks_ > 1) {
    communicators_->drain_failure_notices();
    std::array<int, 2> head{failure.kind, static_cast<int>(failure.message.size())};
    communicators_->broadcast(std::as_writable_bytes(std::span(head)), first_failed, Communicators::All,
                              piece_bytes_);
    failure.kind = static_cast<Failure::Kind>(head[0]);
    failure.message.resize(head[1]);
    communicators_->broadcast(std::as_writable_bytes(std::span(failure.message)), first_failed,
                              Communicators::All, piece_bytes_);
  }
  failure.raise(this);
}

void Cluster::throw_if_another_failed() {
  if (ranks_ == 1 || !communicators_->has_failure_notice()) return;
  communicators_->send_failure_notices();
  exchange_status(nullptr);
}

// Exchanges the status ahead of a collective, and returns whether there are other ranks.
bool Cluster::open_collective(std::size_t bytes, StatusMessage* payload) {
  ++traffic_.collectives;
  traffic_.bytes += bytes;
  exchange_status(nullptr, payload);
  return ranks_ > 1;
}

void Cluster::wait_for_all() { open_collective(0); }

template <class Integer>
void Cluster::reduce(std::span<Integer> values, Reduction reduction) {
  StatusMessage status;
  const auto fields = reduction == Reduction::Max ? std::span<std::uint64_t>(status.maxima) : status.sums;
  if (reduction != Reduction::MachineSum && values.size() <= fields.size()) {
    std::ranges::copy(values, fields.begin());
    open_collective(values.size_bytes(), &status);
    std::transform(fields.begin(), fields.begin() + std::ssize(values), values.begin(),
                   [](std::uint64_t field) { return static_cast<Integer>(field); });
    return;
  }
  if (!open_collective(values.size_bytes())) return;
  const auto operation = reduction == Reduction::Max ? Communicators::Max : Communicators::Sum;
  const auto group = reduction == Reduction::MachineSum ? Communicators::Machine : Communicators::All;
  const std::size_t piece = std::max<std::size_t>(1, piece_bytes_ / sizeof(Integer));
  for (std::size_t done = 0; done < values.size(); done += piece) {
    const std::span<Integer> part = values.subspan(done, std::min(piece, values.size() - done));
    communicators_->allreduce(std::as_writable_bytes(part), sizeof(Integer), operation, group);
  }
}

template void Cluster::reduce(std::span<std::uint32_t>, Reduction);
template void Cluster::reduce(std::span<std::uint64_t>, Reduction);

void Cluster::sum(std::span<std::uint32_t> values) { reduce(values, Reduction::Sum); }
void Cluster::sum(std::span<std::uint64_t> values) { reduce(values, Reduction::Sum); }
void Cluster::sum(std::span<std::int64_t> values) { reduce(values, Reduction::Sum); }
void Cluster::max(std::span<std::uint64_t> values) { reduce(values, Reduction::Max); }
void Cluster::sum_on_machine(std::span<std::uint64_t> values) { reduce(values, Reduction::MachineSum); }

// MPI has no 128-bit integers, so each total travels as four digits with room for their carries.
void Cluster::sum(std::span<Total> totals) {
  constexpr std::size_t kDigits = 4;
  std::vector<std::uint64_t> digits(totals.size() * kDigits);
  for (std::size_t i = 0; i < digits.size(); ++i) {
    digits[i] = static_cast<std::uint32_t>(totals[i / kDigits] >> (i % kDigits * 32));
  }
  sum(digits);
  std::fill(totals.begin(), totals.end(), 0);
  for (std::size_t i = 0; i < digits.size(); ++i)
    totals[i / kDigits] += Total{digits[i]} << (i % kDigits * 32);
}

std::uint64_t Cluster::sum_of(std::uint64_t value) {
  sum(std::span(&value, 1));
  return value;
}

std::uint64_t Cluster::max_of(std::uint64_t value) {
  max(std::span(&value, 1));
  return value;
}

bool Cluster::all_equal(std::uint64_t value) {
  std::array<std::uint64_t, 2> maxima{value, ~value};
  max(maxima);
  return maxima[0] == ~maxima[1];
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
  if (StatusMessage status; !bytes.empty() && bytes.size() <= sizeof status.sums) {
    if (is_root()) std::memcpy(status.sums.data(), bytes.data(), bytes.size());
    open_collective(bytes.size(), &status);
    std::memcpy(bytes.data(), status.sums.data(), bytes.size());
  } else if (open_collective(bytes.size()))
    communicators_->broadcast(bytes, 0, Communicators::All, piece_bytes_);
}

std::uint64_t Cluster::exchange(const AlltoallBuffer& outgoing, AlltoallBuffer& incoming,
                                std::uint64_t also_summed) {
  if (outgoing.all().size() > INT_MAX) fail("one step would send over 8 GiB from one rank; use more ranks");
  StatusMessage status;
  status.sums[0] = also_summed;
  if (!open_collective(outgoing.all().size_bytes(), &status)) {
    incoming.starts = outgoing.starts;
    incoming.room.assign(outgoing.all().begin(), outgoing.all().end());
  } else if (status.sums[0] > 0) {
    communicators_->all_to_all(outgoing, incoming);
  }
  return status.sums[0];
}

void Cluster::route(std::span<const std::uint32_t> values,
                    const std::function<void(std::span<const std::uint32_t>)>& receive) {
  // A round costs one message to each rank, so rounds are larger when there are many ranks.
  const std::size_t per_round = piece_bytes_ * (1 + ranks_ / 256) / sizeof(std::uint32_t);
  const auto ranks = static_cast<std::uint32_t>(ranks_);
  for (AlltoallBuffer outgoing, incoming;; receive(incoming.all())) {
    const std::span<const std::uint32_t> part = values.first(std::min(per_round, values.size()));
    values = values.subspan(part.size());
    outgoing.pack(
        ranks_, part.size(), 1, [&](std::size_t i) { return part[i] % ranks; },
        [&](std::size_t i, std::uint32_t* word) { *word = part[i] / ranks; });
    if (exchange(outgoing, incoming, part.size()) == 0) return;
  }
}

void Cluster::pass_bytes(int from, int to, std::span<const std::byte> bytes,
                         const std::function<void(std::span<const std::byte>)>& take) {
  if (from == to) return rank_ == to ? take(bytes) : void();
  const std::size_t most = (piece_bytes_ + 7) / 8 * 8;
  const std::uint64_t size = sum_of(rank_ == from ? bytes.size() : 0);
  Buffer<std::byte> piece;
  for (std::uint64_t done = 0; done < size; done += most) {
    const std::size_t count = std::min(most, size - done);
    piece.resize(rank_ == to ? count : 0);
    open_collective(rank_ == from ? count : 0);
    if (rank_ == from) communicators_->send(bytes.subspan(done, count), to);
    if (rank_ != to) continue;
    communicators_->receive(piece, from);
    take(piece);
  }
}

// The parts of Launch that are the same with MPI and without.
Context Launch::context() const {
  if (!refusal_.empty()) refuse("{}", refusal_);
  return {{}, cluster_};
}

bool Launch::speaks() const { return speaks_; }

}  // namespace tcim
