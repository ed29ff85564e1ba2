// A selection in words and in JSON.
#include "coverage/formulas.hpp"
#include "report/shares_report.hpp"
#include "report/wording.hpp"

namespace tcim {
namespace {

std::string gap_in_words(const Asked& asked, const Selection& selection, const Gap& gap) {
  const bool is_single = selection.seeds.size() == 1 && !asked.has("budget");
  return fmt::format("Proved: at least {} of the best possible. No {} {}{} {} {}.", percent(1 - gap.relative),
                     asked.allowed_sets(selection.seeds.size()), asked.verb, is_single ? "s" : "",
                     amount(gap.absolute, gap.absolute, true, 0),
                     asked.has("values") ? "more in value" : "nodes more");
}

std::string proof(const GraphData& graph, const Asked& asked, const Selection& selection,
                  const Certificate& proved) {
  const std::string_view verb = asked.verb;
  const std::string others = asked.allowed_sets(selection.seeds.size());
  if (proved.upper == 0) {
    if (asked.has("deadline") && asked.number("head_start") > asked.number("deadline"))
      return "Our seeds would start after the deadline, so they can change nothing.";
    return std::string(asked.words.nothing_to_gain);
  }
  if (selection.gap && selection.gap->absolute == 0)
    return "Every node that can be picked is a seed, so no choice is better.";
  if (selection.gain == 0) {
    return fmt::format(
        "No sample showed any gain, so no ratio is claimed: no {} can {} more than {:.2g} {}, {}.", others,
        verb, 1.05 * proved.upper, asked.unit, confidence(graph, asked.number("ell")));
  }
  const std::string lower = amount(proved.lower, proved.upper, false);
  if (selection.gap) {
    return fmt::format("{}\nThese seeds {} at least {} {}. All of this holds {}.{}",
                       gap_in_words(asked, selection, *selection.gap), verb, lower, asked.unit,
                       confidence(graph, asked.number("ell")),
                       selection.gap->reached || !(asked.has("gap") || asked.has("absolute_gap"))
                           ? ""
                           : "\nThe gap that was asked for was not reached.");
  }
  return fmt::format(
      "Proved: at least {} of the best possible, {}.\n"
      "These seeds {} at least {} {}, and no {} can {} more than {}.{}",
      percent(proved.ratio), confidence(graph, asked.number("ell")), verb, lower, asked.unit, others, verb,
      amount(proved.upper, proved.upper, true),
      proved.reached ? "" : "\nThe ratio that was asked for was not reached.");
}

std::string guarantee(const GraphData& graph, const Asked& asked, const Selection& selection) {
  if (selection.seeds.size() + asked.rivals == graph.nodes())
    return "Every free node is a seed, so no choice is better.";
  if (selection.bounds_conflict) return "No guarantee.";
  if (selection.certificate) return proof(graph, asked, selection, *selection.certificate);
  if (is_baseline(algorithm_named(asked.name("algorithm")))) return "No guarantee: this is a baseline.";
  if (!selection.gap) return "No guarantee: <<samples>> fixed the number of samples.";
  const std::string chance = confidence(graph, asked.number("ell"));
  std::string proved =
      fmt::format("{}\nThat holds {}.", gap_in_words(asked, selection, *selection.gap), chance);
  // The paper's worst case nearly always says less than the proof, and would then only confuse.
  const double ratio = kGreedyRatio - asked.number("epsilon");
  if (ratio <= 1 - selection.gap->relative) return proved;
  return fmt::format("{}\nGuarantee: at least {} of the best possible, {}, by the paper's analysis.", proved,
                     percent(ratio), chance);
}

std::vector<std::string> caveats(const Asked& asked, const Selection& selection) {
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
        asked.count("seed")));
  }
  return all;
}

std::string table_of(const Asked& asked, const Selection& selection) {
  std::size_t width = 4;
  for (const std::string& seed : selection.seeds) width = std::max(width, width_of(seed));
  std::string text = fmt::format("{:>5}  {:<{}}  {:>12}  {:>12}", "#", "seed", width, "gain",
                                 asked.has("values") ? asked.words.total_in_value : asked.words.total);
  text += asked.has("budget") ? fmt::format("  {:>12}  {:>12}\n", "cost", "spent") : "\n";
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

std::string source_of_gains(const Asked& asked, const Selection& selection) {
  if (!(selection.gain_standard_error > 0)) return "";
  return fmt::format("The ± is one standard error, from {} {}.\n",
                     asked.has("samples") ? "the " + counted(selection.gain_samples, "sample")
                                          : counted(selection.gain_samples,
                                                    selection.gains_are_simulated ? "simulation" : "sample"),
                     asked.has("samples") ? "that picked the seeds and so overstate their gain"
                                          : "that did not pick the seeds");
}

// One line on what the seeds achieve.
std::string summary_of(const GraphData& graph, const Asked& asked, const Selection& selection) {
  // These amounts come from the samples behind the gain, and an error grows about as the root of its amount.
  const auto beside_gain = [&](double amount) {
    const double times = selection.gain > 0 ? std::max(1.0, amount / selection.gain) : 1;
    return rounded_by(amount, selection.gain_standard_error * std::sqrt(times));
  };
  const std::string gain = with_error(selection.gain, selection.gain_standard_error);
  if (!asked.is_for_us) {
    return fmt::format("Saved: {} of the {} {} that the rival would reach, which leaves it {}", gain,
                       beside_gain(selection.rival_spread_before), asked.unit,
                       beside_gain(selection.rival_spread));
  }
  const std::string spread = asked.has("own") ? beside_gain(selection.spread) : gain;
  const std::string all = asked.has("values") ? "Value won: " + spread
                                              : fmt::format("Spread: {} nodes ({:.1f}% of the graph)", spread,
                                                            100 * selection.spread / graph.nodes());
  return asked.has("own") ? fmt::format("{}, of which the new seeds add {}", all, gain) : all;
}

std::string text_of(const GraphData& graph, const Asked& asked, const Selection& selection) {
  return fmt::format("{} {} on {} and {} ({}, {}{})\n\n{}\n{}.\n{}{}{}",
                     counted(selection.seeds.size(), "seed"), asked.against(), counted(graph.nodes(), "node"),
                     counted(graph.edges(), "directed edge"), asked.name("algorithm"), asked.name("model"),
                     asked.timing(), table_of(asked, selection), summary_of(graph, asked, selection),
                     source_of_gains(asked, selection), asked.seed_value(selection.seed_value),
                     asked.has("budget") ? spending_of(asked.number("budget"), selection) : "");
}

}  // namespace

void describe(const Selection& selection, const GraphState& state, Document& document) {
  const GraphData& graph = state.data;
  const auto spelled = [&](const std::string& text) {
    return spell_options(text, state.context.callbacks.spelling);
  };
  const Asked asked(document);
  Json& json = document.json;
  document.text = spelled(note_if_not_reached(asked, selection.worst)) + text_of(graph, asked, selection);
  if (!asked.has("min_share") && !asked.has("scenarios"))
    document.text += spelled(guarantee(graph, asked, selection)) + '\n';
  document.text += shares_in_words(graph, asked, selection.groups, selection.scenarios, selection.worst,
                                   selection.seeds.size());
  if (const std::optional<Unconstrained>& other = selection.unconstrained) {
    document.text += fmt::format(
        "Seeds that ignore the groups {} {} {}, and leave the worst group at {:.3g}%.\n", asked.verb,
        rounded_by(other->gain, selection.gain_standard_error), asked.unit, 100 * other->worst_share);
  }
  json["seeds"] = selection.seeds;
  json["gains"] = selection.gains;
  json["gain"] = selection.gain;
  json["gain_standard_error"] = selection.gain_standard_error;
  json["gain_samples"] = selection.gain_samples;
  if (asked.is_for_us) json["spread"] = selection.spread;
  if (!asked.is_for_us)
    json.update(Json{{"rival_spread_before", selection.rival_spread_before},
                     {"rival_spread", selection.rival_spread}});
  json["seed_value"] = selection.seed_value;
  if (asked.has("budget")) json.update(Json{{"costs", selection.costs}, {"cost", selection.cost}});
  json["samples"] = selection.samples;
  if (!is_baseline(algorithm_named(asked.name("algorithm")))) json["sentinels"] = selection.sentinels;
  if (selection.bounds)
    json["bounds"] = {{"estimated", selection.bounds->estimated}, {"refined", selection.bounds->refined}};
  if (selection.certificate) {
    json["certificate"] = {{"lower", selection.certificate->lower},
                           {"upper", selection.certificate->upper},
                           {"ratio", selection.certificate->ratio},
                           {"reached", selection.certificate->reached}};
  }
  if (selection.gap)
    json["gap"] = {{"absolute", selection.gap->absolute},
                   {"relative", selection.gap->relative},
                   {"reached", selection.gap->reached}};
  add_shares(selection.groups, selection.scenarios, selection.worst, json);
  if (selection.unconstrained)
    json["unconstrained"] = {{"gain", selection.unconstrained->gain},
                             {"worst_share", selection.unconstrained->worst_share}};
  if (selection.evaluations) json["evaluations"] = *selection.evaluations;
  for (const std::string& caveat : caveats(asked, selection)) {
    document.text += spelled(caveat) + '\n';
    json["caveats"].push_back(spelled(caveat));
  }
  if (selection.effort.max_samples_to_repeat > 0) {
    document.run["max_samples_to_repeat"] = selection.effort.max_samples_to_repeat;
    document.text += spelled(fmt::format(
        "The {} limit ended the run; <<max_samples={}>> in its place repeats this result.\n",
        selection.effort.ran_out_of_memory ? "memory" : "time", selection.effort.max_samples_to_repeat));
  }
  document.text += assumption_of(state, document);
  if (selection.gap || selection.unconstrained)
    document.run["seconds"]["prove"] = selection.effort.prove_seconds;
  document.run["resumed_samples"] = selection.effort.resumed_samples;
  document.run["sample_bytes"] = selection.effort.sample_bytes;
  document.run["seconds"].update({{"bounds", selection.effort.bounds_seconds},
                                  {"sample", selection.effort.sample_seconds},
                                  {"select", selection.effort.select_seconds}});
}

}  // namespace tcim
