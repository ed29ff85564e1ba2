#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "tcim/export.hpp"

namespace tcim {

/// A live edge that lies on a shortest path to the root of a tie.
struct TieEdge {
  std::uint32_t from;  ///< The node farther from the root.
  std::uint32_t to;    ///< The node nearer to the root.
};

/// A root that the rival's nearest seeds and some free nodes reach at the same time.
/// With a head start our nodes must be that much nearer, and the root itself may be the one tied node.
/// Nodes are numbered from the root, 0: the `nearer` nodes, then the `tied` ones, then the `rivals`.
struct Tie {
  std::uint32_t nearer;  ///< How many nodes are nearer to the root than the rival's seeds, root included.
  std::uint32_t tied;    ///< How many free nodes are exactly as near as the rival's seeds; at least 1.
  std::uint32_t rivals;  ///< How many of the rival's seeds are nearest; at least 1.
  /// With `TieDetail::Paths`, the shortest paths from tied nodes and rivals, from the farthest `to` inwards.
  std::span<const TieEdge> edges;
};

/// What a rule needs kept of a tie.
enum class TieDetail {
  None,    ///< Nothing: any tied seed of ours wins the root outright.
  Counts,  ///< The three counts of `Tie`.
  Paths,   ///< The counts and the edges.
};

/// A competition model. The guarantee holds if `score` is monotone and submodular in the seeded nodes.
class TCIM_API TieRule {
 public:
  virtual ~TieRule() = default;

  /// The model's name. Checkpoints are bound to it.
  virtual std::string name() const = 0;

  /// What samples must keep for `score`.
  virtual TieDetail detail() const = 0;

  /// The chance, in [0, 1], that the root is ours. `seeded[i]` is 1 if tied node i is our seed; one at least
  /// is.
  virtual double score(const Tie& tie, std::span<const std::uint8_t> seeded) const = 0;

  /// Sets `scores[i]` to the score with tied node `added[i]`, which is no seed yet, seeded too. Here `seeded`
  /// may be all 0. By default it calls `score` for each; a rule that can do all at once is far quicker on
  /// large ties. No answer may depend on which other nodes are asked for.
  virtual void score_additions(const Tie& tie, std::span<const std::uint8_t> seeded,
                               std::span<const std::uint32_t> added, std::span<double> scores) const;

  /// Whether several threads may call the rule at once. If not, only the thread that called `select` does.
  virtual bool is_thread_safe() const { return false; }
};

/// The built-in model "coicm", "distance", "wave" or "rival-wins".
TCIM_API std::shared_ptr<const TieRule> built_in_model(std::string_view name);

}  // namespace tcim
