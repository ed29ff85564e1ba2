#include "sampling/checkpoint/piece_file.hpp"

#include <cinttypes>
#include <cstdio>

#include "base/plain_words.hpp"
#include "base/text.hpp"
#include "sampling/checkpoint/version_1_piece.hpp"
#include "sampling/search/sampler.hpp"

namespace tcim {
namespace {

constexpr std::string_view kPieceFormat = "checkpoint piece";

}  // namespace

std::uint64_t piece_file_id(std::span<const PieceRecord> index, std::uint64_t sampler_version) {
  return Checksum().add_number(sampler_version).add_array(index).value() | 1;
}

std::string piece_file_name(std::uint64_t id) { return fmt::format("samples-{:016x}.h5", id); }

std::optional<std::uint64_t> parse_piece_file_name(const std::string& name) {
  std::uint64_t id = 0;
  std::sscanf(name.c_str(), "samples-%16" SCNx64, &id);
  return id != 0 && piece_file_name(id) == name ? std::optional(id) : std::nullopt;
}

BlankPieceFile start_piece_file(const std::filesystem::path& folder, std::span<const PieceRecord> index,
                                const CheckpointIdentity& identity, const Readers& readers) {
  auto file = std::make_shared<Hdf5Writer>(folder / piece_file_name(piece_file_id(index, kSamplerVersion)),
                                           kPieceFormat, kCheckpointVersion, readers);
  identity.write(*file);
  file->set_number("sampler_version", kSamplerVersion);
  file->add_dataset("index", as_words(index));
  std::uint64_t words = 0;
  for (const PieceRecord& piece : index) words += piece.words();
  const std::uint64_t words_at = file->add_blank_dataset<std::uint32_t>("words", words);
  file->close();
  return {std::move(file), words_at};
}

PieceFile::PieceFile(const std::filesystem::path& file, const CheckpointIdentity& identity)
    : file_(file, "a run on this checkpoint draws its samples again"),
      graph_nodes_(static_cast<NodeId>(identity.nodes)) {
  if (file_.format(kCheckpointVersion) != kPieceFormat || CheckpointIdentity::read(file_) != identity) {
    file_.damaged("it belongs to another checkpoint");
  }
}

std::vector<StoredPiece> PieceFile::index(std::uint64_t id) const {
  std::vector<PieceRecord> records(file_.describe("index").length / kWordsIn<PieceRecord>);
  file_.read("index", 0, as_words(std::span(records)));
  if (piece_file_id(records, file_.number("sampler_version")) != id)
    file_.damaged("its index does not match its name");
  const std::uint64_t words = file_.describe("words").length;
  std::vector<StoredPiece> pieces;
  std::uint64_t first_word = 0;
  for (const PieceRecord& record : records) {
    if (record.stream >= kStreamNames.size() || record.range.begin >= record.range.end ||
        std::ranges::max(record.lengths) > words || first_word + record.words() > words) {
      file_.damaged("its index is malformed");
    }
    pieces.push_back({record, id, std::exchange(first_word, first_word + record.words())});
  }
  return pieces;
}

Piece PieceFile::read_indexed(const StoredPiece& stored) const {
  Checksum checksum;
  IndexRange place{0, stored.first_word};
  const auto next_array = [&](std::uint64_t length) {
    place = {place.end, place.end + length};
    return read_words(file_, "words", place, checksum);
  };
  Piece piece{{stored.range, next_array(stored.lengths[0]), next_array(stored.lengths[1])},
              stored.score,
              file_.number("sampler_version"),
              next_array(stored.lengths[2])};
  if (checksum.value() != stored.checksum) file_.damaged("it does not match its checksum");
  return piece;
}

Piece PieceFile::read(const StoredPiece& stored) const {
  Piece piece = stored.file_id != 0 ? read_indexed(stored) : read_version_1_piece(file_, stored);
  if (!stored.kind().is_tally() &&
      (tag_of(piece.sentinels) != stored.tag || !piece.samples.is_well_formed(graph_nodes_))) {
    file_.damaged("its samples are malformed");
  }
  return piece;
}

}  // namespace tcim
