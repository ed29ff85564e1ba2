// In version 1 of the checkpoint, each piece is a file, whose name says what it holds.
//
// The file is STREAM-BEGIN-END.h5, with the datasets `nodes` and `ties` and no sentinels. The attributes
// `stream`, `begin`, `end`, `scored_seeds` and `score` take the place of `index`. The name of a `refine`
// piece also ends in its `scored_seeds`. Its `checksum` covers the stream's number, `begin`, `end`,
// `sampler_version`, `scored_seeds` or 0, `score` or 0, `nodes` and `ties`.
#include <cinttypes>
#include <cstdio>

#include "sampling/checkpoint/piece.hpp"

namespace tcim {

std::string version_1_name(const PieceRecord& piece) {
  return fmt::format("{}-{:012}-{:012}{}.h5", stream_name(piece.kind().stream), piece.range.begin,
                     piece.range.end, piece.kind().is_tally() ? fmt::format("-{:016x}", piece.tag) : "");
}

std::optional<StoredPiece> version_1_piece_in(const std::filesystem::directory_entry& file) {
  const std::string name = file.path().filename().string();
  std::array<char, 16> stream{};
  StoredPiece piece;
  std::sscanf(name.c_str(), "%15[a-z]-%12" SCNu64 "-%12" SCNu64 "-%16" SCNx64, stream.data(),
              &piece.range.begin, &piece.range.end, &piece.tag);
  piece.stream = std::ranges::find(kStreamNames, stream.data()) - kStreamNames.begin();
  if (piece.stream == kStreamNames.size() || piece.range.begin >= piece.range.end ||
      version_1_name(piece) != name)
    return std::nullopt;
  constexpr std::uint64_t kRecordsOfHdf5 = 16 << 10;  // at most
  std::error_code vanished;
  const std::uint64_t bytes = file.file_size(vanished);
  if (vanished) return std::nullopt;
  piece.lengths[0] =
      std::max((bytes - std::min(bytes, kRecordsOfHdf5)) / sizeof(std::uint32_t), piece.range.size());
  return piece;
}

Piece read_version_1_piece(const Hdf5Reader& file, const PieceRecord& name) {
  const PieceKind kind = name.kind();
  if (file.text("stream") != stream_name(kind.stream) ||
      IndexRange{file.number("begin"), file.number("end")} != name.range) {
    file.damaged("it holds other samples than its name says");
  }
  const std::uint64_t score = kind.is_tally() ? file.number("score") : 0;
  Piece piece{{name.range, {}, {}}, static_cast<std::int64_t>(score), file.number("sampler_version")};
  Checksum checksum;
  for (const std::uint64_t number :
       {name.stream, name.range.begin, name.range.end, piece.sampler_version, name.tag, score})
    checksum.add_number(number);
  if (!kind.is_tally()) {
    piece.samples.nodes = read_words(file, "nodes", {0, file.describe("nodes").length}, checksum);
    piece.samples.ties = read_words(file, "ties", {0, file.describe("ties").length}, checksum);
  }
  if (checksum.value() != file.number("checksum")) file.damaged("it does not match its checksum");
  return piece;
}

}  // namespace tcim
