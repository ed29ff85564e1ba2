#pragma once

#include <future>

#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "storage/piece.hpp"

namespace tcim {

// A job's checkpoint. All ranks open it together; each then loads and saves pieces of its own.
class Checkpoint {
 public:
  Checkpoint(const Call& call, std::filesystem::path folder, const GraphData& graph,
             const QuestionIdentity& question, std::uint64_t seed);

  // As they were at opening, by their first samples; the same on all ranks.
  std::span<const PieceName> pieces() const { return pieces_; }

  // Nothing if the piece is gone, or damaged: it is then set aside as NAME.damaged.
  std::optional<Piece> load(const PieceName& name) const;

  // Writes in the background, so the arrays must stay in place until wait_for_disk().
  void save(const PieceKind& kind, const SampleBlock& samples, std::span<const NodeId> sentinels,
            std::int64_t score);

  // Throws if the last save has failed.
  void wait_for_disk();

  // Waits likewise, but never throws: for when an error is on its way already.
  void let_go() { writing_ = {}; }

 private:
  std::filesystem::path folder_;
  CheckpointIdentity identity_;
  std::vector<PieceName> pieces_;
  std::future<void> writing_;
};

}  // namespace tcim
