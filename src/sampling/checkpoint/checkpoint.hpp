#pragma once

#include "problem/problem.hpp"
#include "sampling/checkpoint/piece_saver.hpp"

namespace tcim {

// A job's checkpoint. All ranks open it together; each then loads and saves pieces of its own.
class Checkpoint {
 public:
  explicit Checkpoint(const Problem& problem);

  // The pieces found at opening, sorted by their first samples. All ranks have the same list.
  std::span<const StoredPiece> pieces() const { return pieces_; }

  // Nothing if the piece's file is gone, or damaged: it is then set aside as NAME.damaged.
  std::optional<Piece> load(const StoredPiece& stored);

  PieceSaver& saver() { return saver_; }

 private:
  bool try_reading(const std::string& name, const std::function<void(const PieceFile&)>& read);

  std::filesystem::path folder_;
  CheckpointIdentity identity_;
  std::vector<StoredPiece> pieces_;
  std::string open_name_;  // The next piece is often in the same file.
  std::unique_ptr<PieceFile> open_file_;
  PieceSaver saver_;
};

// The note about a file that could not be used.
std::string damage_note(const std::string& file);

}  // namespace tcim
