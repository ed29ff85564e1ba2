// The ranks of a job, their collectives, and failing together.
//
// Every rank makes the same calls in the same order. Before each collective the ranks reduce a status
// message. A rank that throws inside together() reports its error in the next one, and then all ranks throw
// that error, so none is left waiting. Small reductions and broadcasts travel in the status message itself.
//
// A rank that fails also sends a notice, which interrupts long work on the others.
#pragma once

#include "base/buffer.hpp"
#include "base/index_range.hpp"
#include "cluster/communicators.hpp"

namespace tcim {

// A sum over many samples or worlds.
using Total = __uint128_t;

// The collectives that this rank took part in, and the bytes that it put in. A lone rank counts them too.
struct Traffic {
  std::uint64_t collectives = 0;
  std::uint64_t bytes = 0;
};

class Cluster {
 public:
  // This process alone, without MPI.
  Cluster();
  explicit Cluster(std::unique_ptr<Communicators> communicators);
  ~Cluster();

  int rank() const { return rank_; }
  int ranks() const { return ranks_; }
  bool is_root() const { return rank_ == 0; }
  int machines() const { return machines_; }
  int machine() const { return machine_; }  // from 0, in the order of their first ranks
  int machine_rank() const { return machine_rank_; }
  int machine_ranks() const { return machine_ranks_; }

  // The rank of that machine to which this rank sends its requests.
  int contact_on(int machine) const { return contacts_[machine]; }

  // This rank's part of `range`.
  IndexRange share(IndexRange range) const { return range.part(rank_, ranks_); }

  // Runs `work`, which may hold collectives. If it throws on any rank, it throws on all. May nest.
  void together(const std::function<void()>& work);
  void on_root(const std::function<void()>& work);

  // For long work between collectives: throws now, and not at the next one, if another rank has failed.
  void throw_if_another_failed();

  // A barrier, which also spreads any failure.
  void wait_for_all();

  // MPI_Allreduce, in place. Integers only, so the outcome does not depend on the number of ranks.
  void sum(std::span<std::uint32_t> values);
  void sum(std::span<std::uint64_t> values);
  void sum(std::span<std::int64_t> values);
  void sum(std::span<Total> values);
  void max(std::span<std::uint64_t> values);
  std::uint64_t sum_of(std::uint64_t value);
  std::uint64_t max_of(std::uint64_t value);
  std::uint64_t min_of(std::uint64_t value) { return ~max_of(~value); }
  bool any(bool condition) { return max_of(condition ? 1 : 0) > 0; }
  bool all_equal(std::uint64_t value);

  // The values of all ranks, in the order of the ranks. They are integers, or records of 64-bit ones.
  template <class Array>
  auto concatenate(const Array& own) {
    return gather(std::span(own), Reduction::Sum).first;
  }

  // Concatenates within each machine, and also returns where this rank's values begin. All ranks call it.
  template <class Array>
  auto concatenate_on_machine(const Array& own) {
    return gather(std::span(own), Reduction::MachineSum);
  }

  // Sends each value to the rank `value % ranks()`, which receives `value / ranks()`, in no fixed order.
  void route(std::span<const std::uint32_t> values,
             const std::function<void(std::span<const std::uint32_t>)>& receive);

  // An all-to-all exchange. Also returns the sum of `also_summed` over the ranks; if that is 0, nothing is
  // sent.
  std::uint64_t exchange(const AlltoallBuffer& outgoing, AlltoallBuffer& incoming,
                         std::uint64_t also_summed = 1);

  // Sends `bytes` from the rank `from` to the rank `to`, in pieces of whole 64-bit words. All ranks call it.
  void pass_bytes(int from, int to, std::span<const std::byte> bytes,
                  const std::function<void(std::span<const std::byte>)>& take);
  template <class T, class Take>
  void pass(int from, int to, std::span<const T> values, const Take& take) {
    pass_bytes(from, to, std::as_bytes(values), [&](std::span<const std::byte> piece) {
      take(std::span(reinterpret_cast<const T*>(piece.data()), piece.size() / sizeof(T)));
    });
  }

  // The sum over the ranks of this machine. All machines call it together.
  void sum_on_machine(std::span<std::uint64_t> values);

  // These broadcast from rank 0.
  void broadcast_bytes(std::span<std::byte> bytes);
  template <class Plain>
  void broadcast_value(Plain& value) {
    broadcast_bytes(std::as_writable_bytes(std::span(&value, 1)));
  }
  template <class VectorOrString>
  void broadcast(VectorOrString& values) {
    std::size_t size = values.size();
    broadcast_value(size);
    values.resize(size);
    broadcast_bytes(std::as_writable_bytes(std::span(values)));
  }

  void broadcast_texts(std::vector<std::string>& texts) {
    std::string joined;
    std::vector<std::size_t> ends;
    ends.reserve(texts.size());
    for (const std::string& text : texts) ends.push_back(joined.append(text).size());
    broadcast(joined);
    broadcast(ends);
    texts.clear();
    for (std::size_t begin = 0; const std::size_t end : ends) {
      texts.push_back(joined.substr(begin, end - begin));
      begin = end;
    }
  }

  Traffic traffic() const { return traffic_; }

  // MPI counts are ints, so transfers are cut into pieces. Tests make the pieces small.
  std::size_t piece_bytes() const { return piece_bytes_; }
  void set_piece_bytes(std::size_t bytes) { piece_bytes_ = bytes; }

  // For cluster/ and io/hdf5/ alone; null without MPI.
  Communicators* communicators() const { return communicators_.get(); }

  // What MachineMemory holds in shared windows on this machine; no rank's own memory shows it.
  std::uint64_t window_bytes = 0;

 private:
  struct Failure;
  enum class Reduction { Sum, Max, MachineSum };

  void exchange_status(Failure* own_failure, StatusMessage* payload = nullptr);
  bool open_collective(std::size_t bytes, StatusMessage* payload = nullptr);
  template <class Integer>
  void reduce(std::span<Integer> values, Reduction reduction);

  template <class T>
  std::pair<std::vector<T>, std::size_t> gather(std::span<const T> own, Reduction among) {
    const IndexRange place = place_among(own.size(), among);
    std::vector<T> all(place.end);
    std::copy(own.begin(), own.end(), all.data() + place.begin);
    if constexpr (std::is_integral_v<T>) {
      reduce(std::span(all), among);
    } else {
      reduce(as_words(std::span(all)), among);
    }
    return {std::move(all), place.begin};
  }

  // Returns the range from the start of this rank's `count` values to the end of all ranks' values.
  IndexRange place_among(std::uint64_t count, Reduction among);

  std::unique_ptr<Communicators> communicators_;
  int rank_ = 0;
  int ranks_ = 1;
  int machines_ = 1;
  int machine_ = 0;
  std::vector<int> contacts_{0};
  int machine_rank_ = 0;
  int machine_ranks_ = 1;
  // Small enough that MPI's own scratch space for a reduction does not grow with the graph.
  std::size_t piece_bytes_ = std::size_t{1} << 20;
  Traffic traffic_;
};

// Such as "Open MPI v4.1.4"; empty without MPI. cluster/mpi/ or cluster/serial/ implements these, and Launch.
std::string mpi_version();

bool mpi_is_running();

// As context_on(), for the Fortran handle of a communicator, which is what other languages pass.
Context context_on_handle(int communicator);

}  // namespace tcim
