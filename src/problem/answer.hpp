// What the algorithms find: facts, and node ids. report/ puts them in words, and api/ gives the seeds their
// labels.
#pragma once

#include "problem/question.hpp"
#include "tcim/compare.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/select.hpp"

namespace tcim {

// A selection measures its gain until the standard error is under this share of it.
inline constexpr double kGainPrecision = 0.01;

// Whether a run that samples in rounds goes on, or else why it ends.
enum class Verdict {
  GoOn,
  Reached,
  Settled,       // The gap is not reached, but the run has what it may settle for.
  OutOfReach,    // More samples would not reach the goal.
  NoGain,        // Very many samples have shown almost no gain.
  OutOfSamples,  // This was the last round.
};

// How the samples that count are divided, in nodes or in value.
struct SampleTotals {
  double won;           // The own seeds and the new ones win this much.
  double unwon_before;  // The own seeds alone leave this much.
  double unwon;         // The own seeds and the new ones leave this much.
};

struct Answer : Selection {
  std::vector<NodeId> picked = {};
  Verdict verdict = Verdict::GoOn;  // It stays so if a limit ended the run, or if there were no rounds.
  double limit = 1;                 // More samples would hardly prove a higher share of the optimum.
  std::optional<double> ratio_sought = {};
  bool ran_out_of_time = false;  // Of a run that raises the worst share.

  // Sets the spreads that the objective reports.
  void set_spreads(const Question& question, const SampleTotals& totals) {
    if (question.objective.counts_every_sample()) {
      spread = totals.won;
    } else {
      rival_spread_before = question.rival_value() + totals.unwon_before;
      rival_spread = question.rival_value() + totals.unwon;
    }
  }
};

struct ComparisonAnswer : Comparison {
  Verdict verdict = Verdict::Reached;
  bool bound_lacked_memory = false;
};

// Every node's group.
struct Grouping {
  std::vector<std::string> names;  // In rising order. The first is empty, and may have no node.
  Buffer<std::uint32_t> group_of;

  std::uint64_t checksum() const {
    Checksum sum;
    for (const std::string& name : names) sum.add_number(name.size()).add_array(name);
    return sum.add_array(group_of).value();
  }

  // A row for each group, with its name, size and value.
  std::vector<GroupScore> rows(const Question& question) const {
    std::vector<GroupScore> all(names.size());
    for (std::size_t group = 0; group < all.size(); ++group) all[group].name = names[group];
    for (NodeId node = 0; node < group_of.size(); ++node) {
      ++all[group_of[node]].size;
      all[group_of[node]].value += question.value_of({&node, 1});
    }
    return all;
  }
};

}  // namespace tcim
