// A checkpoint is made of pieces: runs of samples of one stream. See docs/formats.md.
#pragma once

#include "io/hdf5/hdf5_file.hpp"
#include "problem/question.hpp"
#include "sampling/sample_block.hpp"

namespace tcim {

inline constexpr std::uint64_t kCheckpointVersion = 2;

// All that samples depend on. Every file of a checkpoint carries it.
struct CheckpointIdentity {
  std::uint64_t graph_fingerprint = 0;
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  QuestionIdentity question;
  std::uint64_t seed = 0;

  bool operator==(const CheckpointIdentity&) const = default;

  static CheckpointIdentity read(const Hdf5Reader& file);
  void write(Hdf5Writer& file) const;
};

// A piece holds samples of a stream. A tally holds only the total score of some seeds on such samples.
struct PieceKind {
  Stream stream;
  // For a tally, the checksum of its seeds; otherwise tag_of() the sentinels at which the searches ended.
  std::uint64_t tag = 0;

  bool is_tally() const { return stream == Stream::Refine; }

  // Whether this piece can serve as `wanted`. The given sentinels must include those it was drawn with.
  bool serves(const PieceKind& wanted, std::span<const NodeId> sentinels) const;
};

// serves() tries every subset of the sentinels against a tag, so they must be few.
inline constexpr std::size_t kMostSentinels = 8;

// A hash that is the same in any order, and 0 for no sentinels.
std::uint64_t tag_of(std::span<const NodeId> sentinels);

inline constexpr std::array<std::string_view, 4> kStreamNames{"estimate", "refine", "select", "validate"};

inline std::string_view stream_name(Stream stream) {
  return kStreamNames.at(static_cast<std::size_t>(stream));
}

// A row of a file's index. It is stored and sent as it is.
struct PieceRecord {
  std::uint64_t stream = 0;
  IndexRange range;
  std::uint64_t tag = 0;
  std::int64_t score = 0;
  std::array<std::uint64_t, 3> lengths{};  // in words: of the nodes, the ties and the sentinels
  std::uint64_t checksum = 0;              // of those words

  PieceKind kind() const { return {static_cast<Stream>(stream), tag}; }
  std::uint64_t words() const { return lengths[0] + lengths[1] + lengths[2]; }
};

// A piece's record, with the file and the position at which it is stored.
struct StoredPiece : PieceRecord {
  std::uint64_t file_id = 0;  // 0 in version 1, where each piece is a file
  std::uint64_t first_word = 0;

  std::string file() const;
};

struct Piece {
  SampleBlock samples;  // a tally has the range alone
  std::int64_t score = 0;
  std::uint64_t sampler_version = 0;
  Buffer<NodeId> sentinels = {};
};

// Hashes the words while they are in cache.
Buffer<std::uint32_t> read_words(const Hdf5Reader& file, const char* dataset, IndexRange place,
                                 Checksum& checksum);

std::string version_1_name(const PieceRecord& piece);

// Nothing if the file is no such piece. The length of its samples is a guess from its size.
std::optional<StoredPiece> version_1_piece_in(const std::filesystem::directory_entry& file);

// Throws DamagedFile unless it is whole, and is what its name says.
Piece read_version_1_piece(const Hdf5Reader& file, const PieceRecord& name);

// A file of pieces has an index, and their words end to end. The ranks of a machine write one together.
// Its id is the checksum of its index, so two jobs that write one name write the same samples.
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
