// A GPU, as the rest of tcim sees it. search.cu implements it, or else without_gpu.cpp.
#pragma once

#include "problem/sample_keys.hpp"
#include "sampling/search/edge_rules.hpp"
#include "sampling/search/sample_rules.hpp"

namespace tcim {

// The card is missing, too small or failing. The message says which, and has no remedy yet.
struct CardError : RunError {
  using RunError::RunError;
};

// A node's byte has the Findings that it brings to a sample, and these.
enum NodeRole : std::uint8_t { RivalSeed = 8, Suspect = 16, StopNode = 32 };

// All that decides a sample. Every pointer and span is to the card's memory.
struct CardQuestion {
  NodeId nodes;
  const std::uint64_t* offsets;
  const NodeId* sources;
  const float* probabilities;
  const InEdgeChoice* choices;

  EdgeRule rule;
  ProbabilityKind kind;
  float constant_probability;
  const PointCountTable* point_counts;
  const PoissonTables* poisson;
  const RoundedProbabilities* rounded;

  std::span<const RootSlot> root_slots;
  const std::uint8_t* roles;
  std::span<const NodeId> suspects;  // in rising order
  const double* chances;             // beside them
  Race race;
  OutcomeRule outcomes;
  StandIns stand_ins;
  std::uint8_t first_findings;  // those of a sample with no node
};

// Searches batches on the card. One thread uses it at a time, and several such may run side by side.
class CardSearch {
 public:
  // The card's memory for each visit of the capacity.
  static constexpr std::uint64_t kBytesPerVisit = 64;
  // A batch has at most one sample for so many visits of its room.
  static constexpr std::uint64_t kRoomPerSample = 4;

  enum class Ending { Done, Outgrown, TooDeep };
  struct Result {
    Ending ending;
    std::uint64_t visits;
  };

  virtual ~CardSearch() = default;

  // Appends the next `samples` to the block if it ends as Done, and otherwise leaves the block alone. Ties
  // have no edges. The `room` for visits is a power of 2, up to the capacity.
  virtual Result draw(const CardQuestion& question, std::uint64_t stream_key, std::uint32_t samples,
                      std::uint32_t room, SampleBlock& block) = 0;
};

class Card {
 public:
  virtual ~Card() = default;

  std::string name;
  std::uint64_t spare_bytes = 0;  // when it was opened
  // The most ranks that may share it. Where Slurm shows each rank a card of its own, that is too many.
  int sharers = 1;

  // Copies bytes to the card, where they stay as long as the result.
  virtual std::shared_ptr<const void> copy(std::span<const std::byte> bytes) const = 0;
  virtual std::unique_ptr<CardSearch> make_search(std::uint32_t capacity) const = 0;
};

// Takes the card whose number is the rank's on its machine, modulo the visible cards. This starts the driver.
std::unique_ptr<Card> open_card(int machine_rank, int machine_ranks);

// An estimate, which needs no driver.
double seconds_to_open_card();

// Such as "CUDA 13.0".
std::string gpu_build();

}  // namespace tcim
