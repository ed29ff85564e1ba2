// A file of pieces: an index, and their words end to end. The ranks of a machine write one together.
#pragma once

#include <memory>
#include <vector>

#include "sampling/checkpoint/piece.hpp"

namespace tcim {

// A file's id is the checksum of its index, so two jobs that write one name write the same samples.
std::uint64_t piece_file_id(std::span<const PieceRecord> index, std::uint64_t sampler_version);
std::string piece_file_name(std::uint64_t id);
std::optional<std::uint64_t> parse_piece_file_name(const std::string& name);

// A file whose words are still to be written, from the byte `words_at` on.
struct BlankPieceFile {
  std::shared_ptr<Hdf5Writer> writer;
  std::uint64_t words_at = 0;
};

// `index` must stay in place until the writer's arrays are written.
BlankPieceFile start_piece_file(const std::filesystem::path& folder, std::span<const PieceRecord> index,
                                const CheckpointIdentity& identity, const Readers& readers);

// Reads a file of either version. Whatever is not whole, or not what the name and the identity say, throws
// DamagedFile.
class PieceFile {
 public:
  PieceFile(const std::filesystem::path& file, const CheckpointIdentity& identity);

  std::vector<StoredPiece> index(std::uint64_t id) const;
  Piece read(const StoredPiece& stored) const;

 private:
  Piece read_indexed(const StoredPiece& stored) const;

  Hdf5Reader file_;
  NodeId graph_nodes_;
};

}  // namespace tcim
