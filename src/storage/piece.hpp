// The files of a checkpoint. See docs/formats.md.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "base/random.hpp"
#include "question/question.hpp"
#include "sampling/sample_block.hpp"
#include "storage/hdf5_reader.hpp"
#include "storage/hdf5_writer.hpp"

namespace tcim {

inline constexpr std::uint64_t kCheckpointVersion = 2;

// All that samples depend on. The manifest and every piece carry it.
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

// A piece holds samples of a stream, or just the total score on them of the seeds with this checksum.
struct PieceKind {
  Stream stream;
  std::optional<std::uint64_t> scored_seeds;
  std::uint64_t sentinels_tag = 0;  // of those at which its samples' searches ended

  // Whether such a piece is of use where `wanted` is asked for, with these sentinels: they must include its
  // own.
  bool serves(const PieceKind& wanted, std::span<const NodeId> sentinels) const;
};

// A piece's name can show which sentinels it has because they are few.
inline constexpr std::size_t kMostSentinels = 8;

// The same in any order, and 0 for none.
std::uint64_t tag_of(std::span<const NodeId> sentinels);

std::string_view stream_name(Stream stream);

// What a folder's listing tells of a piece.
struct PieceName {
  PieceKind kind;
  IndexRange range;
  std::uint64_t bytes = 0;

  // About what its samples take in memory.
  double sample_bytes() const;

  std::string file() const;
  static std::optional<PieceName> parse(const std::string& file);
};

struct Piece {
  SampleBlock samples;  // a tally has the range alone
  std::int64_t score = 0;
  std::uint64_t sampler_version = 0;
  Buffer<NodeId> sentinels = {};
};

// Throws DamagedFile unless it is whole, and is what its name and the identity say.
Piece read_piece(const std::filesystem::path& folder, const PieceName& name,
                 const CheckpointIdentity& identity);

// A closed writer whose arrays, which are those of `samples` and `sentinels`, are still to be written.
std::unique_ptr<Hdf5Writer> start_piece(const std::filesystem::path& folder, const PieceKind& kind,
                                        const SampleBlock& samples, std::span<const NodeId> sentinels,
                                        std::int64_t score, const CheckpointIdentity& identity);

}  // namespace tcim
