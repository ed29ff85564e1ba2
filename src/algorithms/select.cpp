// Chooses the algorithm for a problem.
#include "algorithms/algorithms.hpp"
#include "algorithms/heuristics/heuristic.hpp"
#include "coverage/scoring.hpp"
#include "graph/shared_graph.hpp"
#include "problem/models/built_in.hpp"
#include "problem/seed_values.hpp"
#include "report/notes.hpp"

namespace tcim {
namespace {

// Millions of seeds, as labels and as a report, outweigh the graph.
void require_room_for_answer(const Call& call, const GraphData& graph, NodeId k) {
  const auto label = static_cast<double>(graph.labels[graph.nodes() / 2].size());
  const double each = call.cluster.is_root() ? 220 + 5 * label : 64 + label;
  const MemoryAdvice advice(call, kAdviceOnFewerSeeds);
  MemoryBudget(call).require(each * k, counted(k, "seed"));
}

// Whether an edge could carry the rival to a node that is no seed.
bool rival_can_spread(const Call& call, const GraphData& graph, const Question& question) {
  const IndexRange share = share_of_held(call.cluster, graph, graph.sources.size());
  bool can = false;
  for (std::uint64_t edge = share.begin; edge < share.end && !can; ++edge) {
    if (!question.rival.contains(graph.sources[edge]) || question.rival.chance_of(graph.sources[edge]) == 0)
      continue;
    const auto target =
        static_cast<NodeId>(std::ranges::upper_bound(graph.offsets, edge) - graph.offsets.begin() - 1);
    can = graph.probability(target, edge) > 0 && !question.rival.is_certain(graph.first_held + target) &&
          !std::ranges::binary_search(question.safe_own(), graph.first_held + target);
  }
  return call.cluster.any(can);
}

Answer nothing_to_gain(const Question& question, const Method& method) {
  Answer answer;
  if (method.algorithm == Algorithm::Tcim && !method.samples) answer.gap = {0, 0, true};
  if (question.identity.is_the_papers()) return answer;
  answer.certificate = {0, 0, 0, false};
  answer.set_spreads(question,
                     {question.timing.starts_too_late() ? 0 : question.value_of(question.own), 0, 0});
  return answer;
}

Answer select_by_heuristic(const Problem& problem, const Heuristic& heuristic) {
  Stopwatch clock;
  const std::vector<NodeId> seeds = pick_by_heuristic(problem, heuristic);
  const double picking_seconds = clock.lap();
  // Single discount is one of the paper's baselines, and on its question is scored as those are.
  const Question& question = problem.question;
  const bool simulates = problem.method.algorithm == Algorithm::SingleDiscount &&
                         question.identity.is_the_papers() && !question.timing.has_lengths &&
                         !problem.graph.partitioning && is_built_in(question.rule);
  Answer answer = simulates ? select_by_baseline(problem, seeds) : gains_in_reverse(problem, seeds);
  answer.effort.select_seconds = picking_seconds;
  answer.effort.sample_seconds = clock.lap();
  return answer;
}

Answer select_by_sampling(const Problem& problem) {
  ResumableSampler sampler(problem);
  auto algorithm = problem.method.algorithm == Algorithm::Tcim ? select_by_tcim : select_in_rounds;
  if (problem.method.stops_by_gap(problem.question.identity.is_the_papers()))
    algorithm = problem.constraint.has_choice() ? select_in_rounds : take_all_candidates;
  Answer answer;
  sampler.run_and_save([&] { answer = algorithm(problem, sampler); });
  answer.effort.resumed_samples = sampler.resumed().samples;
  answer.assumes_unrelated_rival = sampler.resumed().ignore_the_question && !problem.question.rival.empty();
  return answer;
}

// Earlier releases did not cap the values, and their checkpoints are resumed as they were begun.
bool holds_checkpoint_of(const Call& call, const std::filesystem::path& folder,
                         const QuestionIdentity& question) {
  bool holds = false;
  call.cluster.on_root([&] {
    if (std::error_code ignored; !std::filesystem::is_directory(folder, ignored)) return;
    const std::optional<CheckpointIdentity> identity = CheckpointFolder::survey(folder).identity;
    holds = identity && identity->question == question;
  });
  return call.cluster.any(holds);
}

// Roots are drawn by value, so a seed that is worth more than all other nodes would waste most samples. Such
// seeds are sampled at a lower value, and the rest of their value is added to the spreads afterwards.
Answer pick_with_capped_seeds(const Problem& problem, const SplitValues& split) {
  Answer answer = run_algorithm(problem.asking(problem.question.with_values(split.capped)));
  const Question rest = problem.question.with_values(split.rest);
  double own = rest.timing.starts_too_late() ? 0 : rest.value_of(rest.own);
  double lost = 0;
  // With a head start, the rival may take an own seed before it starts.
  if (rest.safe_own().empty() && rest.value_of(rest.own) > 0) {
    Problem race = problem.asking(rest);
    race.method.runs = 50000;
    const Evaluation found = score_in_reverse(race, {});
    own = found.spread;
    lost = found.rival_spread - rest.rival_value();
  }
  Answer more;
  more.set_spreads(rest, {own, lost, lost});
  answer.spread += more.spread;
  answer.rival_spread += more.rival_spread;
  answer.rival_spread_before += more.rival_spread_before;
  return answer;
}

}  // namespace

// Blocking needs samples even if our seeds start too late, because the result says how far the rival gets.
bool can_gain(const Problem& problem) {
  const Question& question = problem.question;
  if (question.most_to_win() <= 0) return false;
  return question.objective.counts(false) ? !question.timing.starts_too_late()
                                          : rival_can_spread(problem.call, problem.graph, question);
}

Answer run_algorithm(const Problem& problem) {
  const bool simulates = picks_by_simulation(problem.method.algorithm);
  if (simulates && problem.question.timing.has_lengths)
    refuse(
        "the baselines that simulate take every length as 1; pass <<lengths=none>>, or choose tcim or a "
        "heuristic");
  if (simulates && problem.graph.partitioning)
    refuse(
        "the baselines that simulate need every out-edge on each machine; pass <<placement=replicated>>, or "
        "choose tcim or a heuristic");
  if (!can_gain(problem)) return nothing_to_gain(problem.question, problem.method);
  require_room_for_answer(problem.call, problem.graph, problem.k());
  if (simulates) return select_by_baseline(problem);
  const Problem drawable = problem.for_sampling();
  const Heuristic* const heuristic = find_heuristic(problem.method.algorithm);
  return heuristic != nullptr ? select_by_heuristic(drawable, *heuristic) : select_by_sampling(drawable);
}

Answer select_seeds(const Problem& problem) {
  const std::optional<SplitValues> split = split_values_of_seeds(problem.question);
  const bool caps =
      split && !holds_checkpoint_of(problem.call, problem.method.checkpoint, problem.question.identity);
  Answer answer = caps ? pick_with_capped_seeds(problem, *split) : run_algorithm(problem);
  add_costs_and_value(problem, answer);
  return answer;
}

void add_costs_and_value(const Problem& problem, Answer& answer) {
  problem.constraint.add_costs(answer.picked, answer);
  std::vector<NodeId> seeds = answer.picked;
  std::ranges::sort(seeds);  // The sum then has the same last digit as in `evaluate`.
  answer.seed_value = problem.question.value_of(seeds);
}

}  // namespace tcim
