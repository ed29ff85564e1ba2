// A checkpoint: its folder, and how a job saves pieces there and finds them again.
#pragma once

#include <future>

#include "problem/problem.hpp"
#include "sampling/checkpoint/piece.hpp"

namespace tcim {

// A checkpoint's folder, as one process sees it. The folder is not locked: every file appears whole under its
// final name and never changes, and two jobs that write one name write the same samples.
struct CheckpointFolder {
  // Changes nothing. Refuses a folder that holds something other than a checkpoint.
  static CheckpointFolder survey(const std::filesystem::path& folder);

  // Whether it holds anything that a checkpoint would, or nothing at all.
  static bool may_be(const std::filesystem::path& folder);

  // Makes the folder a checkpoint of this identity, or refuses one of another, untouched.
  static CheckpointFolder claim(const std::filesystem::path& folder, const CheckpointIdentity& identity,
                                const Readers& readers);

  std::optional<CheckpointIdentity> identity;  // from the manifest, or else from any piece
  bool manifest_is_whole = false;
  std::vector<std::uint64_t> files;  // of pieces, by their ids
  std::vector<StoredPiece> version_1_pieces;
  std::vector<std::filesystem::path> temporaries;
  std::vector<std::filesystem::path> parts;
};

// Each further question of a job, such as a group or a scenario, has a checkpoint of its own in a subfolder.
inline std::string part_folder_name(std::uint64_t id) { return fmt::format("part-{:016x}", id); }

// Refuses, ahead of long work, a folder that cannot become a checkpoint. Makes it if it is missing.
void check_checkpoint_folder(const std::filesystem::path& folder);

// Saves new pieces in few files, since a parallel file system copes badly with many.
//
// Pieces wait until they are worth a file. Then the first rank of each machine lays one out, every rank
// writes its own words into it in the background, and in a later save() the first rank gives it its final
// name.
class PieceSaver {
 public:
  PieceSaver(Cluster& cluster, std::filesystem::path folder, const CheckpointIdentity& identity,
             const Readers& readers, double seconds_between_saves)
      : cluster_(cluster),
        folder_(std::move(folder)),
        identity_(identity),
        readers_(readers),
        seconds_between_saves_(seconds_between_saves) {}

  // Borrowed arrays must stay in place until the round has ended, or until abandon(). Several threads may
  // add at once.
  enum Holding { Borrow, Copy };
  void add(const PieceKind& kind, const SampleBlock& samples, std::span<const NodeId> sentinels,
           std::int64_t score, Holding holding = Borrow);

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

// The note about a file that could not be used.
inline std::string damage_note(const std::string& file) {
  return fmt::format("the checkpoint's file {} is damaged; its samples are drawn again", file);
}

// A job's checkpoint. All ranks open it together; each then loads and saves pieces of its own.
class Checkpoint {
 public:
  explicit Checkpoint(const Problem& problem)
      : folder_(problem.method.checkpoint),
        identity_{problem.call.cluster.is_root() ? problem.graph.fingerprint() : 0, problem.graph.nodes(),
                  problem.graph.edges(), problem.question.identity, problem.method.seed},
        saver_(problem.call.cluster, folder_, identity_, problem.graph.readers,
               problem.method.checkpoint_every) {
    const Call& call = problem.call;
    call.cluster.broadcast_value(identity_.graph_fingerprint);
    CheckpointFolder found;
    call.cluster.on_root([&] { found = CheckpointFolder::claim(folder_, identity_, problem.graph.readers); });
    call.cluster.broadcast(found.files);
    if (std::error_code ignored; !std::filesystem::is_directory(folder_, ignored)) {
      refuse("rank {} cannot see the checkpoint folder {}; put it where every machine sees it",
             call.cluster.rank(), folder_.string());
    }
    pieces_ = std::move(found.version_1_pieces);

    // Each rank reads the indexes of some files.
    std::vector<std::uint64_t> lost;
    const IndexRange own = call.cluster.share({0, found.files.size()});
    for (const std::uint64_t id : std::span(found.files).subspan(own.begin, own.size())) {
      call.stop_if_asked();
      const auto add_pieces = [&](const PieceFile& file) {
        std::ranges::copy(file.index(id), std::back_inserter(pieces_));
      };
      if (!try_reading(piece_file_name(id), add_pieces)) lost.push_back(id);
    }
    pieces_ = call.cluster.concatenate(pieces_);
    std::ranges::stable_sort(pieces_, [](const StoredPiece& a, const StoredPiece& b) {
      return std::pair(a.range.begin, b.range.end) < std::pair(b.range.begin, a.range.end);
    });
    for (const std::uint64_t id : call.cluster.concatenate(lost)) call.warn(damage_note(piece_file_name(id)));
  }

  // The pieces found at opening, sorted by their first samples. All ranks have the same list.
  std::span<const StoredPiece> pieces() const { return pieces_; }

  // Nothing if the piece's file is gone, or damaged: it is then set aside as NAME.damaged.
  std::optional<Piece> load(const StoredPiece& stored) {
    std::optional<Piece> piece;
    try_reading(stored.file(), [&](const PieceFile& file) { piece = file.read(stored); });
    return piece;
  }

  PieceSaver& saver() { return saver_; }

 private:
  bool try_reading(const std::string& name, const std::function<void(const PieceFile&)>& read) {
    const std::filesystem::path file = folder_ / name;
    std::error_code ignored;
    try {
      if (name != open_name_) {
        open_name_.clear();
        open_file_.reset();
        open_file_ = std::make_unique<PieceFile>(file, identity_);
        open_name_ = name;
      }
      read(*open_file_);
      return true;
    } catch (const DamagedFile&) {
      // Kept, in case it was only the reading that failed.
      std::filesystem::rename(file, file.string() + ".damaged", ignored);
    } catch (const InputError&) {
      if (std::filesystem::exists(file, ignored)) throw;
    }
    open_name_.clear();
    return false;
  }

  std::filesystem::path folder_;
  CheckpointIdentity identity_;
  std::vector<StoredPiece> pieces_;
  std::string open_name_;  // The next piece is often in the same file.
  std::unique_ptr<PieceFile> open_file_;
  PieceSaver saver_;
};

}  // namespace tcim
