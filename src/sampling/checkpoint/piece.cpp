#include "sampling/checkpoint/piece.hpp"

#include <cinttypes>
#include <cstdio>

#include "sampling/search/sampler.hpp"

namespace tcim {

CheckpointIdentity CheckpointIdentity::read(const Hdf5Reader& file) {
  QuestionIdentity question{file.number("rival_fingerprint"), file.number("rival_seeds"), file.text("model")};
  for (std::size_t i = 0; i < question.terms.size(); ++i) {
    const char* const name = QuestionIdentity::kTermNames[i];
    if (file.has_attribute(name)) question.terms[i] = file.number(name);
  }
  return {file.number("graph_fingerprint"), file.number("nodes"), file.number("edges"), question,
          file.number("seed")};
}

void CheckpointIdentity::write(Hdf5Writer& file) const {
  file.set_number("graph_fingerprint", graph_fingerprint);
  file.set_number("nodes", nodes);
  file.set_number("edges", edges);
  file.set_number("rival_fingerprint", question.rival_checksum);
  file.set_number("rival_seeds", question.rival_seeds);
  file.set_text("model", question.model);
  file.set_number("seed", seed);
  for (std::size_t i = 0; i < question.terms.size(); ++i) {
    if (question.terms[i] != 0) file.set_number(QuestionIdentity::kTermNames[i], question.terms[i]);
  }
}

std::uint64_t tag_of(std::span<const NodeId> sentinels) {
  std::uint64_t tag = 0;
  for (const NodeId node : sentinels) tag += random_at(0, node);
  return tag;
}

bool PieceKind::serves(const PieceKind& wanted, std::span<const NodeId> sentinels) const {
  if (stream != wanted.stream || is_tally()) return stream == wanted.stream && tag == wanted.tag;
  std::vector<std::uint64_t> tags_of_subsets{0};
  for (const NodeId& node : sentinels) {
    for (std::size_t i = tags_of_subsets.size(); i-- > 0;)
      tags_of_subsets.push_back(tags_of_subsets[i] + tag_of({&node, 1}));
  }
  return std::ranges::count(tags_of_subsets, tag) > 0;
}

std::string StoredPiece::file() const {
  return file_id != 0 ? piece_file_name(file_id) : version_1_name(*this);
}

Buffer<std::uint32_t> read_words(const Hdf5Reader& file, const char* dataset, IndexRange place,
                                 Checksum& checksum) {
  constexpr std::size_t kStep = std::size_t{1} << 17;
  Buffer<std::uint32_t> words(place.size());
  for (std::size_t first = 0; first < words.size(); first += kStep) {
    const std::span part(&words[first], std::min(kStep, words.size() - first));
    file.read(dataset, place.begin + first, part);
    checksum.add_array(part);
  }
  return words;
}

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
