#include "sampling/checkpoint/checkpoint.hpp"

#include "base/text.hpp"
#include "sampling/checkpoint/checkpoint_folder.hpp"

namespace tcim {
namespace fs = std::filesystem;

Checkpoint::Checkpoint(const Problem& problem)
    : folder_(problem.method.checkpoint),
      identity_{problem.call.cluster.is_root() ? problem.graph.fingerprint() : 0, problem.graph.nodes(),
                problem.graph.edges(), problem.question.identity, problem.method.seed},
      saver_(problem.call.cluster, folder_, identity_, problem.graph.readers,
             problem.method.checkpoint_every) {
  const Call& call = problem.call;
  call.cluster.broadcast_value(identity_.graph_fingerprint);
  CheckpointFolder found;
  call.cluster.on_root([&] { found = CheckpointFolder::claim(folder_, identity_, problem.graph.readers); });
  call.cluster.broadcast(found.files);
  if (std::error_code ignored; !fs::is_directory(folder_, ignored)) {
    refuse("rank {} cannot see the checkpoint folder {}; put it where every machine sees it",
           call.cluster.rank(), folder_.string());
  }
  pieces_ = std::move(found.version_1_pieces);

  // Each rank reads the indexes of some files.
  std::vector<std::uint64_t> lost;
  const IndexRange own = call.cluster.share({0, found.files.size()});
  for (const std::uint64_t id : std::span(found.files).subspan(own.begin, own.size())) {
    call.stop_if_asked();
    const auto add_pieces = [&](const PieceFile& file) {
      std::ranges::copy(file.index(id), std::back_inserter(pieces_));
    };
    if (!try_reading(piece_file_name(id), add_pieces)) lost.push_back(id);
  }
  pieces_ = call.cluster.concatenate(pieces_);
  std::ranges::stable_sort(pieces_, [](const StoredPiece& a, const StoredPiece& b) {
    return std::pair(a.range.begin, b.range.end) < std::pair(b.range.begin, a.range.end);
  });
  for (const std::uint64_t id : call.cluster.concatenate(lost)) call.warn(damage_note(piece_file_name(id)));
}

bool Checkpoint::try_reading(const std::string& name, const std::function<void(const PieceFile&)>& read) {
  const fs::path file = folder_ / name;
  std::error_code ignored;
  try {
    if (name != open_name_) {
      open_name_.clear();
      open_file_.reset();
      open_file_ = std::make_unique<PieceFile>(file, identity_);
      open_name_ = name;
    }
    read(*open_file_);
    return true;
  } catch (const DamagedFile&) {
    // Kept, in case it was only the reading that failed.
    fs::rename(file, file.string() + ".damaged", ignored);
  } catch (const InputError&) {
    if (fs::exists(file, ignored)) throw;
  }
  open_name_.clear();
  return false;
}

std::optional<Piece> Checkpoint::load(const StoredPiece& stored) {
  std::optional<Piece> piece;
  try_reading(stored.file(), [&](const PieceFile& file) { piece = file.read(stored); });
  return piece;
}

std::string damage_note(const std::string& file) {
  return fmt::format("the checkpoint's file {} is damaged; its samples are drawn again", file);
}

}  // namespace tcim
