// Many samples are searched backwards at once, in short loops whose cache misses overlap. All randomness is
// keyed by sample and node, so a sample is the same in any batch.
#pragma once

#include "problem/question.hpp"
#include "sampling/sample_block.hpp"
#include "sampling/search/sample_rules.hpp"

namespace tcim {

// The distinct visits of a batch, numbered in the order of arrival. A hash table finds repeats: it costs
// nothing in n and stays in cache. It holds base + number, and raising the base empties it.
class Visits {
 public:
  std::uint32_t size() const { return size_; }
  std::span<const Visit> all() const { return {list_.data(), size_}; }

  void clear() {
    const std::size_t likely = size_;
    base_ += size_;
    size_ = 0;
    make_table(likely);
  }

  // Adds the arrivals that are new, and replaces each arrival by its number.
  void admit(std::span<Visit> arrivals) {
    // In parts, so that the table grows with the visits and not with the repeats.
    for (std::size_t first = 0; first < arrivals.size(); first += kPart) {
      admit_part(arrivals.subspan(first, std::min(kPart, arrivals.size() - first)));
    }
  }

 private:
  static constexpr std::size_t kPart = 8192;
  static constexpr std::size_t kLeastCellsPerVisit = 4;

  void admit_part(std::span<Visit> arrivals) {
    list_.resize(size_ + arrivals.size());
    if (list_.size() * kLeastCellsPerVisit > cells_.size()) {
      base_ += size_;
      make_table(list_.size());
      const std::uint32_t known = std::exchange(size_, 0);
      insert<false>({list_.data(), known});
    }
    for (const Visit visit : arrivals) __builtin_prefetch(&cells_[home_of(visit, shift())], 1);
    insert<true>(arrivals);
  }

  int shift() const { return std::countl_zero(cells_.size() - 1); }
  static std::size_t home_of(Visit visit, int shift) { return visit * kGoldenGamma >> shift; }

  void make_table(std::size_t visits) {
    if (base_ > kMostNodes) {  // From here on, old cells could pass for new ones.
      cells_ = {};
      base_ = 1;
    }
    cells_.resize(std::bit_ceil(2 * kLeastCellsPerVisit * (visits + 64)));
  }

  template <bool kNumber>
  void insert(std::span<Visit> arrivals) {
    std::uint32_t* cells = cells_.data();
    Visit* list = list_.data();
    const std::size_t mask = cells_.size() - 1;
    const int table_shift = shift();
    const std::uint32_t base = base_;
    std::uint32_t size = size_;
    for (Visit& arrival : arrivals) {
      // An empty cell leads to this copy, so new and known visits take the same branch.
      const Visit visit = arrival;
      list[size] = visit;
      std::size_t cell = home_of(visit, table_shift);
      std::uint32_t number = std::min(cells[cell] - base, size);
      while (list[number] != visit) [[unlikely]] {
          cell = (cell + 1) & mask;
          number = std::min(cells[cell] - base, size);
        }
      cells[cell] = base + number;
      size += number == size ? 1 : 0;
      if constexpr (kNumber) arrival = number;
    }
    size_ = size;
  }

  Buffer<Visit> list_;
  Buffer<std::uint32_t> cells_;
  std::uint32_t size_ = 0;
  std::uint32_t base_ = 1;
};

// What a search found. A sample's place in the batch is its lane, as in a SIMD register. Its last level holds
// the nearest rival seeds and the nodes that tie with them.
struct Batch {
  struct Lane {
    std::uint32_t rivals;      // in the last level
    std::uint32_t last_level;  // the size of that level, rivals included, if it has any
  };

  bool is_rival(const Rival& rival, Visit visit) const {
    return rival.is_seed(node_of(visit), keys[lane_of(visit)]);
  }

  Buffer<Lane> lanes;
  std::span<const std::uint64_t> keys;  // of each lane's sample
  Buffer<Outcome> outcomes;             // for each lane; may be empty if all are whole
  std::uint32_t expansions = 0;         // one for each level, or each turn
  std::uint64_t visited = 0;            // counting the nodes that turned out not to matter
  std::span<const Visit> visits;        // of each lane, the root first and the last level last

  // Only with TieDetail::Paths: for each visit, whether it is in a last level that has a tied node; and the
  // edges of shortest paths, from the roots outwards, as pairs of visit numbers.
  Buffer<std::uint32_t> is_in_tie;
  Buffer<TieEdge> steps;
};

class BatchSearch {
 public:
  virtual ~BatchSearch() = default;

  // Searches these samples of a stream. Gives up, with false, if several grow past `most_visits` in all.
  virtual bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) = 0;

  // On a partitioned graph, answers the requests of other ranks until their batches are done.
  virtual void serve_other_ranks() {}
};

class Lockstep;

// The seeds of ours that a sampler knows. Each set is a bitmap of the nodes, so all threads share one of
// these.
struct KnownSeeds {
  // The `fixed_seeds` will be in every seed set that is scored.
  KnownSeeds(const Question& question, std::span<const NodeId> fixed_seeds);

  NodeSet stop_nodes;  // A search ends where it meets one as a sure node.
  NodeSet with_rival;  // Those, and the rival's.
  NodeSet unstopped;   // The fixed seeds at which no search can end.
  NodeSet own;
  StandIns stand_ins;
  bool drops_unpickable;  // Whether to look for samples that have no node to pick.
};

inline Race race_of(const Question& question) {
  return {question.timing.start, question.timing.last, !question.rival.empty(),
          question.tie_detail != TieDetail::None};
}

inline OutcomeRule outcome_rule_of(const Question& question) {
  return {question.objective.counts(true), question.objective.counts(false)};
}

// Only a partitioned graph needs the `lockstep`.
std::unique_ptr<BatchSearch> make_level_search(const GraphData& graph, const Question& question,
                                               const KnownSeeds& seeds, Lockstep* lockstep = nullptr);
std::unique_ptr<BatchSearch> make_timed_search(const GraphData& graph, const Question& question,
                                               const KnownSeeds& seeds, Lockstep* lockstep = nullptr);
std::unique_ptr<BatchSearch> make_walk_search(const GraphData& graph, const Question& question,
                                              const KnownSeeds& seeds);

}  // namespace tcim
