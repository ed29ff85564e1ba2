// Gets new pieces onto the disk in few files, which a parallel file system can bear.
//
// Pieces wait until they are worth a file. Then the first rank of each machine lays one out, every rank
// writes its own words into it in the background, and at a later meeting the first rank gives it its name.
#pragma once

#include <future>

#include "base/stopwatch.hpp"
#include "cluster/cluster.hpp"
#include "storage/piece_file.hpp"

namespace tcim {

class PieceSaver {
 public:
  PieceSaver(Cluster& cluster, std::filesystem::path folder, const CheckpointIdentity& identity,
             double seconds_between_saves)
      : cluster_(cluster),
        folder_(std::move(folder)),
        identity_(identity),
        seconds_between_saves_(seconds_between_saves) {}

  // The samples' arrays must stay in place until the round has ended, or until let_go().
  void add(const PieceKind& kind, const SampleBlock& samples, std::span<const NodeId> sentinels,
           std::int64_t score);

  // By this rank's clock.
  bool is_due() const { return since_save_.seconds() >= seconds_between_saves_; }

  enum class Occasion {
    Meeting,     // writes what is large
    Due,         // writes all, as all that was drawn has been added
    EndOfRound,  // writes all unless it is small and quickly drawn again; then keeps a copy
    End,         // writes all, and waits until it is safe
  };

  // All ranks call it together.
  void save(Occasion occasion);

  // Gives up what is not yet written, and never throws: for when an error is on its way.
  void let_go();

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
  double seconds_between_saves_;
  Stopwatch since_save_;
  std::vector<Waiting> waiting_;
  bool is_writing_ = false;           // on any machine
  std::shared_ptr<Hdf5Writer> file_;  // on a machine's first rank
  std::future<void> writing_;
  std::future<void> committing_;
};

}  // namespace tcim
