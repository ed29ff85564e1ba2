#include "sampling/checkpoint/piece.hpp"

#include <algorithm>

#include "sampling/checkpoint/piece_file.hpp"
#include "sampling/checkpoint/version_1_piece.hpp"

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

}  // namespace tcim
