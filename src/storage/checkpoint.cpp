#include "storage/checkpoint.hpp"

#include "base/text.hpp"
#include "storage/checkpoint_folder.hpp"

namespace tcim {
namespace fs = std::filesystem;

Checkpoint::Checkpoint(const Call& call, fs::path folder, const GraphData& graph,
                       const QuestionIdentity& question, std::uint64_t seed)
    : folder_(std::move(folder)),
      identity_{call.cluster.is_root() ? graph.fingerprint() : 0, graph.nodes(), graph.edges(), question,
                seed} {
  call.cluster.broadcast_value(identity_.graph_fingerprint);
  call.cluster.on_root([&] { pieces_ = CheckpointFolder::claim(folder_, identity_).pieces; });
  call.cluster.broadcast(pieces_);
  if (std::error_code ignored; !fs::is_directory(folder_, ignored)) {
    refuse("rank {} cannot see the checkpoint folder {}; put it where every machine sees it",
           call.cluster.rank(), folder_.string());
  }
}

std::optional<Piece> Checkpoint::load(const PieceName& name) const {
  const fs::path file = folder_ / name.file();
  std::error_code ignored;
  try {
    return read_piece(folder_, name, identity_);
  } catch (const DamagedFile&) {
    // Kept, in case it was only the reading that failed.
    fs::rename(file, file.string() + ".damaged", ignored);
  } catch (const InputError&) {
    if (fs::exists(file, ignored)) throw;
  }
  return std::nullopt;
}

void Checkpoint::save(const PieceKind& kind, const SampleBlock& samples, std::span<const NodeId> sentinels,
                      std::int64_t score) {
  std::shared_ptr<Hdf5Writer> file = start_piece(folder_, kind, samples, sentinels, score, identity_);
  wait_for_disk();
  writing_ = std::async(std::launch::async, [file] { file->write_arrays().commit(); });
}

void Checkpoint::wait_for_disk() {
  if (writing_.valid()) writing_.get();
}

}  // namespace tcim
