// Groups and scenarios are both *parts*. Each has a question of its own, so that a small group is measured as
// well as a large one, and each gives seeds a share. All ranks make each call together.
#pragma once

#include "algorithms/algorithms.hpp"

namespace tcim {

using Seeds = std::vector<NodeId>;

// What the parts of one call share. The ordinary runs within it would advise options that do not apply, so
// its notes are dropped. Without a checkpoint, they also divide any time limit.
class InnerRuns {
 public:
  explicit InnerRuns(const Problem& whole);
  InnerRuns(const InnerRuns&) = delete;

  // The problem as a part of this call. One that has a `role` gets a folder of its own in any checkpoint.
  Problem adopt(const Problem& problem, std::string_view role = {}) const;

  // From now on, work that has an answer ends once this share of the time limit has passed.
  void allow_until(double share_of_time);

  // What a gap of 0.02 picks and proves.
  Answer select(Problem problem, double share_of_time);

  const Problem& whole;
  Answer summary;  // It has only the effort, and what ended the sampling.

 private:
  Call call_;
  Stopwatch clock_;
  double deadline_ = 0;
};

struct Part {
  // The graph must be ready for sampling. The constraint may be that of another question.
  Part(std::string called, const Problem& asked);

  // What is ours, or when blocking not the rival's, if the samples are divided so.
  double held(const SampleTotals& totals) const;

  std::string name;
  std::uint64_t size = 0;  // Only a group has nodes.
  Seeds reference = {};    // Of any other part, their gain is the share 1.

  // The question bars no node, and caps the values of seeds that would waste the samples.
  std::shared_ptr<const Question> question;
  Problem problem;
  double value;  // These two are not capped.
  double rival_value;
  double capped_off;  // From the own seeds.
};

// Visits the groups that have a name and some value, one at a time, as there may be very many.
void for_each_group(const Problem& drawable, const Grouping& grouping,
                    const std::function<void(Part)>& visit);

// The problem has the constraint of that scenario alone.
struct ScenarioProblem {
  std::string name;
  Problem problem;
};

// Picks each one's reference seeds. Refuses a scenario with nothing to gain.
std::vector<Part> scenario_parts(InnerRuns& runs, std::span<const ScenarioProblem> scenarios);

struct Finalists {
  std::vector<Seeds> lists;     // Any second one gains more than the first, but may miss the least share.
  std::vector<double> weights;  // Of the groups or scenarios, under which no seeds do much better.
  std::vector<std::uint64_t> pool_sizes;
};

// The parts are scenarios; or groups, and then the whole question. `least` may be kLargestShare.
Finalists pick_in_rounds(InnerRuns& runs, std::span<const Part> parts, double least);

// Lists of seeds, and their shares of one part after another on fresh samples.
class ShareTable {
 public:
  // A share is measured to the `precision` of the most that any list adds to it.
  ShareTable(const Problem& whole, std::vector<Seeds> lists, std::size_t parts, double precision);

  // Also fills in the gains and spreads of any `answer`, from the first list.
  void add(const Part& part, std::uint64_t most_samples, Answer* answer = nullptr);

  const std::vector<Share>& shares(std::size_t list) const { return shares_[list]; }
  Worst worst(std::size_t list) const;
  // For each group, an upper bound on its share with no new seeds.
  std::span<const double> most_before() const { return most_before_; }

  // ln(1 / the chance that any bound on the worst share may fail). A tiny graph gets that of 1,000 nodes.
  static double log_odds(const Problem& whole) {
    return whole.method.ell * portable::log(std::max<double>(whole.graph.nodes(), 1000));
  }

 private:
  const Problem& whole_;
  std::vector<Seeds> lists_;
  double precision_;
  double a_;  // Each bound fails with probability e^-a.
  std::vector<std::vector<Share>> shares_;
  std::vector<double> lower_;
  std::vector<double> most_before_;
};

// For given seeds, whose total took so many `samples`.
ShareTable shares_of_groups(const Problem& problem, const Grouping& grouping, std::vector<Seeds> lists,
                            std::uint64_t samples);

// Completes the first scenario's evaluation. The seeds and each scenario's reference are evaluated alike.
// Simulations give no useful bound, so that comes from samples.
void evaluate_scenarios(const Problem& problem, std::span<const ScenarioProblem> scenarios,
                        std::span<const Part> parts, const Seeds& seeds, Evaluation& evaluation);

// The most gain among seeds that give every group the `least` share; or else the largest worst share.
Answer select_for_groups(const Problem& problem, const Grouping& grouping, double least);

// The largest worst share.
Answer select_for_scenarios(InnerRuns& runs, std::span<const Part> scenarios);

// As compare_lists(), with each contender's shares of any scenarios and groups. Among scenarios, tcim raises
// the worst.
ComparisonAnswer compare_with_shares(const Problem& problem, std::span<SeedList> lists,
                                     const ComparisonGoal& goal, std::span<const ScenarioProblem> scenarios,
                                     const Grouping* grouping);

}  // namespace tcim
