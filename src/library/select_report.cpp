// A selection in words and in JSON.
#include <algorithm>
#include <cmath>

#include "base/option_words.hpp"
#include "base/text.hpp"
#include "library/parameters.hpp"
#include "library/wording.hpp"
#include "selection/formulas.hpp"

namespace tcim {
namespace {

// Rounded down, so that the words never claim more than was proved.
std::string percent(double ratio) { return fmt::format("{:.1f}%", std::floor(1000 * ratio) / 10); }

std::string confidence(const Graph& graph, double ell) {
  const double odds = std::pow(static_cast<double>(graph.nodes()), ell);
  if (odds >= 1e15) return "with probability above 1 - 1/10^15";
  if (odds < 100) return "with probability at least " + percent(1 - 1 / odds);
  return "with probability at least 1 - 1/" + with_commas(static_cast<std::uint64_t>(odds));
}

std::string gap_in_words(const SelectOptions& options, const Selection& selection, const Gap& gap) {
  const bool is_single = selection.seeds.size() == 1 && !options.budget;
  return fmt::format("Proved: at least {} of the best possible. No {} {}{} {} {}.", percent(1 - gap.relative),
                     allowed_sets(options, selection.seeds.size()), verb_of(options), is_single ? "s" : "",
                     amount(gap.absolute, gap.absolute, true, 0),
                     options.values ? "more in value" : "nodes more");
}

std::string proof(const Graph& graph, const SelectOptions& options, const Selection& selection,
                  const Certificate& proved) {
  const std::string_view verb = verb_of(options);
  const std::string others = allowed_sets(options, selection.seeds.size());
  if (proved.upper == 0) {
    if (options.deadline && options.head_start > *options.deadline)
      return "Our seeds would start after the deadline, so they can change nothing.";
    return std::string(objective_of(options).words.nothing_to_gain);
  }
  if (selection.gap && selection.gap->absolute == 0)
    return "Every node that can be picked is a seed, so no choice is better.";
  if (selection.gain == 0) {
    return fmt::format(
        "No sample showed any gain, so no ratio is claimed: no {} can {} more than {:.2g} {}, {}.", others,
        verb, 1.05 * proved.upper, unit_of(options), confidence(graph, options.ell));
  }
  const std::string lower = amount(proved.lower, proved.upper, false);
  if (selection.gap) {
    return fmt::format("{}\nThese seeds {} at least {} {}. All of this holds {}.{}",
                       gap_in_words(options, selection, *selection.gap), verb, lower, unit_of(options),
                       confidence(graph, options.ell),
                       selection.gap->reached || !(options.gap || options.absolute_gap)
                           ? ""
                           : "\nThe gap that was asked for was not reached.");
  }
  return fmt::format(
      "Proved: at least {} of the best possible, {}.\n"
      "These seeds {} at least {} {}, and no {} can {} more than {}.{}",
      percent(proved.ratio), confidence(graph, options.ell), verb, lower, unit_of(options), others, verb,
      amount(proved.upper, proved.upper, true),
      proved.reached ? "" : "\nThe ratio that was asked for was not reached.");
}

std::string guarantee(const Graph& graph, const SelectOptions& options, std::size_t rivals,
                      const Selection& selection) {
  if (selection.seeds.size() + rivals == graph.nodes())
    return "Every free node is a seed, so no choice is better.";
  if (selection.bounds_conflict) return "No guarantee.";
  if (selection.certificate) return proof(graph, options, selection, *selection.certificate);
  if (is_baseline(options.algorithm)) return "No guarantee: this is a baseline.";
  if (!selection.gap) return "No guarantee: <<samples>> fixed the number of samples.";
  const std::string chance = confidence(graph, options.ell);
  std::string proved =
      fmt::format("{}\nThat holds {}.", gap_in_words(options, selection, *selection.gap), chance);
  // The paper's worst case nearly always says less than the proof, and would then only confuse.
  const double ratio = kGreedyRatio - options.epsilon;
  if (ratio <= 1 - selection.gap->relative) return proved;
  return fmt::format("{}\nGuarantee: at least {} of the best possible, {}, by the paper's analysis.", proved,
                     percent(ratio), chance);
}

std::vector<std::string> caveats(const SelectOptions& options, const Selection& selection) {
  std::vector<std::string> all;
  if (selection.bounds_conflict) {
    all.emplace_back(
        "The bounds contradict each other, so nothing is proved; run again with another <<seed>>, and no old "
        "checkpoint.");
  }
  if (selection.assumes_unrelated_rival) {
    all.push_back(fmt::format(
        "The checkpoint has samples from an earlier tcim, so any guarantee assumes a rival that was "
        "not picked with <<seed={}>>; a run with a new checkpoint assumes nothing.",
        options.seed));
  }
  return all;
}

std::string table_of(const SelectOptions& options, const Selection& selection) {
  std::size_t width = 4;
  for (const std::string& seed : selection.seeds) width = std::max(width, width_of(seed));
  std::string text = fmt::format(
      "{:>5}  {:<{}}  {:>12}  {:>12}", "#", "seed", width, "gain",
      options.values ? objective_of(options).words.total_in_value : objective_of(options).words.total);
  text += options.budget ? fmt::format("  {:>12}  {:>12}\n", "cost", "spent") : "\n";
  double so_far = std::max(0.0, selection.spread - selection.gain);
  double spent = 0;
  // The errors of the seeds add up in squares.
  const double error = selection.gain_standard_error / std::sqrt(selection.seeds.size());
  for (std::size_t i = 0; i < selection.seeds.size(); ++i) {
    so_far += selection.gains[i];
    text +=
        fmt::format("{:>5}  {}  {:>12}  {:>12}", i + 1, padded(selection.seeds[i], width),
                    rounded_by(selection.gains[i], error), rounded_by(so_far, selection.gain_standard_error));
    text += i < selection.costs.size()
                ? fmt::format("  {:>12.10g}  {:>12.10g}\n", selection.costs[i], spent += selection.costs[i])
                : "\n";
  }
  return text;
}

std::string spending_of(double budget, const Selection& selection) {
  const auto last_useful =
      std::find_if(selection.gains.rbegin(), selection.gains.rend(), [](double gain) { return gain > 0; });
  const std::size_t idle = last_useful - selection.gains.rbegin();
  return fmt::format(
      "Spent: {:.10g} of {:.10g}.{}\n", selection.cost, budget,
      idle > 0 ? fmt::format(" The last {} showed no gain, and can be left out.", counted(idle, "seed"))
               : "");
}

std::string source_of_gains(const SelectOptions& options, const Selection& selection) {
  if (!(selection.gain_standard_error > 0)) return "";
  return fmt::format(
      "The ± is one standard error, from {} {}.\n",
      options.samples
          ? "the " + counted(selection.gain_samples, "sample")
          : counted(selection.gain_samples, selection.gains_are_simulated ? "simulation" : "sample"),
      options.samples ? "that picked the seeds and so overstate their gain" : "that did not pick the seeds");
}

std::string text_of(const Graph& graph, const SelectOptions& options, std::size_t rivals,
                    const Selection& selection) {
  return fmt::format(
      "{} {} on {} and {} ({}, {}{})\n\n{}\n{}.\n{}{}{}", counted(selection.seeds.size(), "seed"),
      rival_in_words(options, rivals), counted(graph.nodes(), "node"),
      counted(graph.edges(), "directed edge"), name_of(options.algorithm), options.model->name(),
      timing_in_words(options.diffusion, options.head_start, options.deadline), table_of(options, selection),
      objective_of(options).summary(selection, options, graph.nodes()), source_of_gains(options, selection),
      seed_value_in_words(options, selection.seed_value),
      options.budget ? spending_of(*options.budget, selection) : "");
}

}  // namespace

Report Selection::report(const Graph& graph, const SelectOptions& options) const {
  const GraphState& state = GraphState::of(graph);
  ReportBuilder builder = ReportBuilder::about(state);
  const auto spelled = [&](const std::string& text) {
    return spell_options(text, state.context.callbacks.spelling);
  };
  Json& json = builder.json;
  add_parameters(state, options, builder);
  const std::size_t rivals = builder.size_of_list("rival");
  builder.text =
      text_of(graph, options, rivals, *this) + spelled(guarantee(graph, options, rivals, *this)) + '\n';
  json["seeds"] = seeds;
  json["gains"] = gains;
  json["gain"] = gain;
  json["gain_standard_error"] = gain_standard_error;
  json["gain_samples"] = gain_samples;
  for (const auto& [name, amount] : objective_of(options).fields_of(*this)) json[name] = amount;
  json["seed_value"] = seed_value;
  if (options.budget) json.update(Json{{"costs", costs}, {"cost", cost}});
  json["samples"] = samples;
  if (!is_baseline(options.algorithm)) json["sentinels"] = sentinels;
  if (bounds) json["bounds"] = {{"estimated", bounds->estimated}, {"refined", bounds->refined}};
  if (certificate) {
    json["certificate"] = {{"lower", certificate->lower},
                           {"upper", certificate->upper},
                           {"ratio", certificate->ratio},
                           {"reached", certificate->reached}};
  }
  if (gap)
    json["gap"] = {{"absolute", gap->absolute}, {"relative", gap->relative}, {"reached", gap->reached}};
  if (evaluations) json["evaluations"] = *evaluations;
  for (const std::string& caveat : caveats(options, *this)) {
    builder.text += spelled(caveat) + '\n';
    json["caveats"].push_back(spelled(caveat));
  }
  if (effort.max_samples_to_repeat > 0) {
    builder.run["max_samples_to_repeat"] = effort.max_samples_to_repeat;
    builder.text += spelled(
        fmt::format("The {} limit ended the run; <<max_samples={}>> in its place repeats this result.\n",
                    effort.ran_out_of_memory ? "memory" : "time", effort.max_samples_to_repeat));
  }
  builder.text += assumption_of(state);
  if (gap) builder.run["seconds"]["prove"] = effort.prove_seconds;
  builder.run["resumed_samples"] = effort.resumed_samples;
  builder.run["sample_bytes"] = effort.sample_bytes;
  builder.run["seconds"].update({{"bounds", effort.bounds_seconds},
                                 {"sample", effort.sample_seconds},
                                 {"select", effort.select_seconds}});
  return builder.finish(state.context, effort);
}

}  // namespace tcim
