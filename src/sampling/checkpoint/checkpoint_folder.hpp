// A checkpoint's folder, as one process sees it. The folder is not locked: every file appears whole under its
// final name and never changes, and two jobs that write one name write the same samples.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "sampling/checkpoint/piece.hpp"

namespace tcim {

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
};

// Refuses, ahead of long work, a folder that cannot become a checkpoint. Makes it if it is missing.
void check_checkpoint_folder(const std::filesystem::path& folder);

}  // namespace tcim
