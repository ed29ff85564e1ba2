#include "learning/learner.hpp"

#include "learning/fit.hpp"
#include "simulation/out_edges.hpp"

namespace tcim {
namespace {

constexpr std::array kStrengths{0.1, 0.3, 1.0, 3.0, 10.0};
constexpr double kUsualStrength = 0.3;

// One for each fold that is held out.
std::vector<PriorFit> priors_of(Trials& trials, bool slopes) {
  std::vector<PriorFit> priors;
  for (unsigned fold = 0; fold < kFolds; ++fold) {
    trials.progress = {"fitting the prior", fold, kFolds};
    priors.push_back(PriorFit::of(trials, fold, slopes, fold > 0 ? &priors.back() : nullptr));
  }
  return priors;
}

double best_strength(Trials& trials, const PriorFit& prior) {
  std::vector<EdgeFit> fits;
  std::vector<Forecast> forecasts;
  fits.reserve(kStrengths.size());
  for (const double strength : kStrengths) {
    trials.progress = {"choosing the strength", fits.size(), kStrengths.size()};
    forecasts.push_back({"", Forecast::Learned, {&fits.emplace_back(trials, 0, prior, strength), 1}});
  }
  trials.progress = {"scoring the strengths", 0, 0};
  const std::vector<HeldOutScore> scores = score_held_out(trials, forecasts).scores;
  return kStrengths[std::ranges::max_element(scores, {}, &HeldOutScore::log_likelihood) - scores.begin()];
}

HeldOut cross_validate(Trials& trials, std::span<const PriorFit> priors, double strength,
                       std::vector<Forecast> others) {
  std::vector<EdgeFit> fits;
  for (unsigned fold = 0; fold < kFolds; ++fold) {
    trials.progress = {"fitting four fifths", fold, kFolds};
    fits.emplace_back(trials, fold, priors[fold], strength);
  }
  others.insert(others.begin(), {"learned", Forecast::Learned, fits});
  trials.progress = {"scoring held-out items", 0, 0};
  return score_held_out(trials, others);
}

// Follower lists come both ways round, and a fit to the wrong one looks plausible.
void check_direction(const Call& call, const GraphData& graph, const AdoptionLog& log, double window,
                     double strength, std::span<const double> forwards) {
  struct End {
    std::uint64_t offset;
  };
  Buffer<End> ends(graph.nodes() + 1);
  Buffer<NodeId> targets(graph.edges());
  transpose(
      call, graph, {0, graph.nodes()}, 0, std::span(ends.data() + 1, graph.nodes()),
      [&](std::uint64_t slot, NodeId target, std::uint64_t) { targets[slot] = target; }, [](auto&&...) {});
  Trials reversed(call, {as_words(std::span<const End>(ends)), targets}, log, window);
  const std::vector<double> backwards =
      cross_validate(reversed, priors_of(reversed, true), strength, {}).by_item;
  double lead = 0;
  double square = 0;
  for (std::size_t item = 0; item < log.items; ++item) {
    const double difference = backwards[item] - forwards[item];
    lead += difference;
    square += difference * difference;
  }
  const double error =
      std::sqrt(std::max(0.0, square - lead * lead / log.items) * log.items / (log.items - 1));
  // A lead below 1 may be rounding, as on a graph that has each edge both ways.
  if (lead <= std::max(2 * error, 1.0)) return;
  refuse(
      "the log fits the reversed graph better, by {} in log-likelihood, so the edges may point from "
      "followers "
      "to those they follow; pass <<reverse=true>> to turn them around, or <<directed=true>> if they are "
      "right",
      with_error(lead, error));
}

// Gives rank 0 the graph in its one form, in which a node's in-edges fall by probability.
LearnedGraph graph_of(Trials& trials, const EdgeFit& fit, const GraphData& graph) {
  const Call& call = trials.call;
  const auto arrays = std::make_shared<GraphArrays>();
  LearnedGraph learned{graph, Buffer<std::uint32_t>(graph.edges())};
  arrays->sources.resize(graph.edges());
  arrays->probabilities.resize(graph.edges());
  arrays->lengths.resize(graph.lengths.size());
  trials.progress = {"making the graph", 0, 0};
  trials.for_each_part([&](std::size_t number, unsigned) {
    const Trials::Part& part = trials.parts[number];
    std::size_t link = 0;
    std::vector<std::tuple<float, NodeId, std::uint64_t, std::uint64_t>> in_edges;
    trials.for_each_target(part, [&](NodeId target) {
      in_edges.clear();
      for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
        const Trials::User& source = trials.users[graph.sources[edge]];
        const bool is_link = link < part.links.size() && part.links[link].edge == edge;
        in_edges.emplace_back(
            is_link ? -fit.links[number][link] : -fit.probability(trials.in_class_of(target), source),
            graph.sources[edge], (is_link ? part.links[link].trials : source.adoptions).without(kFolds),
            edge);
        link += is_link ? 1 : 0;
      }
      std::ranges::sort(in_edges);
      for (std::uint64_t place = graph.offsets[target];
           const auto& [negated, source, count, edge] : in_edges) {
        arrays->probabilities[place] = -negated;
        arrays->sources[place] = source;
        if (!graph.lengths.empty()) arrays->lengths[place] = graph.lengths[edge];
        learned.trials[place++] = static_cast<std::uint32_t>(count);
      }
    });
  });
  // Each entry is 0 on all ranks but one.
  for (Buffer<std::uint32_t>* array : {&arrays->sources, &arrays->lengths, &learned.trials})
    call.cluster.sum(std::span<std::uint32_t>(*array));
  call.cluster.sum(std::span(reinterpret_cast<std::uint32_t*>(arrays->probabilities.data()), graph.edges()));
  if (!call.cluster.is_root()) return {};
  GraphData& made = learned.graph;
  made.sources = arrays->sources;
  made.probabilities = arrays->probabilities;
  made.lengths = arrays->lengths;
  made.kind = ProbabilityKind::PerEdge;
  made.constant_probability = 0;
  made.stored_fingerprint.reset();
  made.report = {.format = graph.report.format, .probability_rule = "column"};
  made.own(arrays);
  return learned;
}

}  // namespace

LearnedGraph learn_probabilities(const Call& call, const GraphData& graph, const AdoptionLog& log,
                                 const LearningTerms& terms, Learning& figures) {
  const Stopwatch clock;
  Trials trials(call, {graph.offsets, graph.sources}, log, terms.window);
  figures.count_seconds = clock.seconds();
  const std::uint64_t successes = trials.successes.without(kFolds);
  if (successes == 0) {
    refuse(
        "nobody in the log adopts an item after an in-neighbour{}, so there is nothing to learn; check its "
        "times, and whether the graph needs <<reverse=true>>",
        terms.window < HUGE_VAL ? " within the <<window>>" : "");
  }
  figures.log = {log.items, log.adoptions.size(), log.unknown_users,
                 1 - static_cast<double>(successes) / static_cast<double>(log.adoptions.size())};

  double strength = terms.strength.value_or(kUsualStrength);
  std::vector<PriorFit> priors;
  if (log.items >= kLeastItemsToHoldOut) {
    priors = priors_of(trials, true);
    if (!terms.strength) strength = best_strength(trials, priors[0]);
    const std::vector<PriorFit> constants = priors_of(trials, false);
    const HeldOut held_out = cross_validate(trials, priors, strength,
                                            {{"prior", Forecast::PriorAlone, {}, priors},
                                             {"constant", Forecast::PriorAlone, {}, constants},
                                             {"weighted-cascade", Forecast::WeightedCascade},
                                             {"no-graph", Forecast::NoGraph}});
    figures.held_out = held_out.scores;
    if (terms.checks_direction) check_direction(call, graph, log, terms.window, strength, held_out.by_item);
  }
  trials.progress = {"fitting all items", 0, 1};
  const EdgeFit fit(trials, kFolds,
                    PriorFit::of(trials, kFolds, true, priors.empty() ? nullptr : priors.data()), strength);
  const PriorFit::Weights& weights = fit.prior.weights();
  figures.outside_rate = fit.outside;
  figures.prior = {weights[0], weights[1], weights[2], strength};
  return graph_of(trials, fit, graph);
}

}  // namespace tcim
