// Saves new pieces in few files, since a parallel file system copes badly with many.
//
// Pieces wait until they are worth a file. Then the first rank of each machine lays one out, every rank
// writes its own words into it in the background, and in a later save() the first rank gives it its final
// name.
#pragma once

#include <future>

#include "base/stopwatch.hpp"
#include "cluster/cluster.hpp"
#include "sampling/checkpoint/piece_file.hpp"

namespace tcim {

class PieceSaver {
 public:
  PieceSaver(Cluster& cluster, std::filesystem::path folder, const CheckpointIdentity& identity,
             const Readers& readers, double seconds_between_saves)
      : cluster_(cluster),
        folder_(std::move(folder)),
        identity_(identity),
        readers_(readers),
        seconds_between_saves_(seconds_between_saves) {}

  // The samples' arrays must stay in place until the round has ended, or until abandon(). Several threads may
  // add at once.
  void add(const PieceKind& kind, const SampleBlock& samples, std::span<const NodeId> sentinels,
           std::int64_t score);

  // Whether it is time to save, by this rank's clock.
  bool is_due() const { return since_save_.seconds() >= seconds_between_saves_; }

  enum class Occasion {
    StatusExchange,  // a periodic status exchange: writes only if much is waiting
    Due,             // the interval has passed, and all samples drawn have been added: writes all
    EndOfRound,      // writes all, unless it is small and cheap to draw again; then keeps a copy
    End,             // writes all, and waits until it is safe
  };

  // All ranks call it together.
  void save(Occasion occasion);

  // Drops what is not yet written. It never throws, so it can run while an error propagates.
  void abandon();

 private:
  struct Waiting {
    PieceRecord record;
    std::array<std::span<const std::uint32_t>, 2> samples;
    std::vector<std::uint32_t> own_words;  // those that follow: the sentinels, or a copy of all

    void copy_samples();
  };

  bool is_worth_a_file(Occasion occasion, std::uint64_t bytes, bool is_old) const;
  void start_writing();
  void finish_writing();

  Cluster& cluster_;
  std::filesystem::path folder_;
  const CheckpointIdentity& identity_;
  Readers readers_;
  double seconds_between_saves_;
  Stopwatch since_save_;
  std::mutex adding_;
  std::vector<Waiting> waiting_;
  bool is_writing_ = false;           // on any machine
  std::shared_ptr<Hdf5Writer> file_;  // on a machine's first rank
  std::future<void> writing_;
  std::future<void> committing_;
};

}  // namespace tcim
