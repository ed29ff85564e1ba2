#include "storage/piece.hpp"

#include <algorithm>
#include <array>
#include <cinttypes>
#include <cstdio>

#include "base/checksum.hpp"
#include "base/text.hpp"
#include "sampling/sampler.hpp"

namespace tcim {
namespace {

constexpr std::string_view kPieceFormat = "checkpoint piece";
constexpr std::array<std::string_view, 4> kStreamNames{"estimate", "refine", "select", "validate"};

// The arrays are added after these numbers.
void add_header(Checksum& checksum, const PieceKind& kind, IndexRange range, std::int64_t score,
                std::uint64_t sampler) {
  checksum.add_number(static_cast<std::uint64_t>(kind.stream))
      .add_number(range.begin)
      .add_number(range.end)
      .add_number(sampler)
      .add_number(kind.scored_seeds.value_or(0))
      .add_number(static_cast<std::uint64_t>(score));
}

// In pieces, which are hashed while they are in cache.
void read_words(const Hdf5Reader& file, const char* dataset, Buffer<std::uint32_t>& words,
                Checksum& checksum) {
  constexpr std::size_t kStep = std::size_t{1} << 17;
  words.resize(file.describe(dataset).length);
  for (std::size_t first = 0; first < words.size(); first += kStep) {
    const std::span part(&words[first], std::min(kStep, words.size() - first));
    file.read(dataset, first, part);
    checksum.add_array(part);
  }
}

}  // namespace

CheckpointIdentity CheckpointIdentity::read(const Hdf5Reader& file) {
  return {file.number("graph_fingerprint"),
          file.number("nodes"),
          file.number("edges"),
          {file.number("rival_fingerprint"), file.number("rival_seeds"), file.text("model")},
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
}

std::uint64_t tag_of(std::span<const NodeId> sentinels) {
  std::uint64_t tag = 0;
  for (const NodeId node : sentinels) tag += random_at(0, node);
  return tag;
}

bool PieceKind::serves(const PieceKind& wanted, std::span<const NodeId> sentinels) const {
  std::vector<std::uint64_t> tags_of_subsets{0};
  for (const NodeId& node : sentinels) {
    for (std::size_t i = tags_of_subsets.size(); i-- > 0;)
      tags_of_subsets.push_back(tags_of_subsets[i] + tag_of({&node, 1}));
  }
  return stream == wanted.stream && scored_seeds == wanted.scored_seeds &&
         std::count(tags_of_subsets.begin(), tags_of_subsets.end(), sentinels_tag) > 0;
}

std::string_view stream_name(Stream stream) { return kStreamNames.at(static_cast<std::size_t>(stream)); }

double PieceName::sample_bytes() const {
  constexpr double kRecordsOfHdf5 = 16 << 10;  // at most
  return std::max(static_cast<double>(bytes) - kRecordsOfHdf5,
                  kLeastSampleBytes * static_cast<double>(range.size()));
}

std::string PieceName::file() const {
  const std::string tag = kind.scored_seeds         ? fmt::format("-{:016x}", *kind.scored_seeds)
                          : kind.sentinels_tag != 0 ? fmt::format("-{:016x}", kind.sentinels_tag)
                                                    : "";
  return fmt::format("{}-{:012}-{:012}{}.h5", stream_name(kind.stream), range.begin, range.end, tag);
}

std::optional<PieceName> PieceName::parse(const std::string& file) {
  std::array<char, 16> stream{};
  IndexRange range;
  std::uint64_t tag = 0;
  std::sscanf(file.c_str(), "%15[a-z]-%12" SCNu64 "-%12" SCNu64 "-%16" SCNx64, stream.data(), &range.begin,
              &range.end, &tag);
  const auto* const known = std::find(kStreamNames.begin(), kStreamNames.end(), stream.data());
  if (known == kStreamNames.end() || range.begin >= range.end) return std::nullopt;
  const auto found = static_cast<Stream>(known - kStreamNames.begin());
  const PieceName name{found == Stream::Refine ? PieceKind{found, tag} : PieceKind{found, std::nullopt, tag},
                       range};
  return name.file() == file ? std::optional(name) : std::nullopt;
}

Piece read_piece(const std::filesystem::path& folder, const PieceName& name,
                 const CheckpointIdentity& identity) {
  const Hdf5Reader file(folder / name.file(), "a run on this checkpoint draws its samples again");
  if (file.format(kCheckpointVersion) != kPieceFormat || CheckpointIdentity::read(file) != identity) {
    file.damaged("it belongs to another checkpoint");
  }
  Piece piece{{name.range, {}, {}}, 0, file.number("sampler_version")};
  if (file.text("stream") != stream_name(name.kind.stream) || file.number("begin") != name.range.begin ||
      file.number("end") != name.range.end) {
    file.damaged("it holds other samples than its name says");
  }
  if (name.kind.scored_seeds) piece.score = static_cast<std::int64_t>(file.number("score"));
  Checksum checksum;
  add_header(checksum, name.kind, name.range, piece.score, piece.sampler_version);
  if (!name.kind.scored_seeds) {
    read_words(file, "nodes", piece.samples.nodes, checksum);
    read_words(file, "ties", piece.samples.ties, checksum);
    if (file.has_dataset("sentinels")) read_words(file, "sentinels", piece.sentinels, checksum);
  }
  if (checksum.value() != file.number("checksum")) file.damaged("it does not match its checksum");
  if (tag_of(piece.sentinels) != name.kind.sentinels_tag)
    file.damaged("it has other sentinels than its name says");
  if (!name.kind.scored_seeds && !piece.samples.is_well_formed(static_cast<NodeId>(identity.nodes))) {
    file.damaged("its samples are malformed");
  }
  return piece;
}

std::unique_ptr<Hdf5Writer> start_piece(const std::filesystem::path& folder, const PieceKind& kind,
                                        const SampleBlock& samples, std::span<const NodeId> sentinels,
                                        std::int64_t score, const CheckpointIdentity& identity) {
  auto file = std::make_unique<Hdf5Writer>(folder / PieceName{kind, samples.range}.file(), kPieceFormat,
                                           kCheckpointVersion);
  identity.write(*file);
  file->set_text("stream", stream_name(kind.stream));
  file->set_number("begin", samples.range.begin);
  file->set_number("end", samples.range.end);
  file->set_number("sampler_version", kSamplerVersion);
  if (kind.scored_seeds) {
    file->set_number("scored_seeds", *kind.scored_seeds);
    file->set_number("score", static_cast<std::uint64_t>(score));
  } else {
    file->add_dataset("nodes", samples.nodes);
    file->add_dataset("ties", samples.ties);
    file->add_dataset("sentinels", sentinels);
  }
  Checksum checksum;
  add_header(checksum, kind, samples.range, score, kSamplerVersion);
  file->set_number("checksum",
                   checksum.add_array(samples.nodes).add_array(samples.ties).add_array(sentinels).value());
  file->close();
  return file;
}

}  // namespace tcim
