// A selection in words and in JSON.
#include <algorithm>
#include <cmath>

#include "base/option_words.hpp"
#include "base/text.hpp"
#include "library/draft.hpp"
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

std::string guarantee(const Graph& graph, const SelectOptions& options, std::size_t rivals,
                      const Selection& selection) {
  if (selection.seeds.size() + rivals == graph.nodes())
    return "Every free node is a seed, so no choice is better.";
  if (selection.bounds_conflict) return "No guarantee.";
  if (const auto& proved = selection.certificate) {
    return fmt::format(
        "Proved: at least {} of the best possible, {}.\n"
        "These seeds win at least {:.1f} nodes, and no {} can win more than {:.1f}.{}",
        percent(proved->ratio), confidence(graph, options.ell), std::floor(10 * proved->lower) / 10,
        counted(selection.seeds.size(), "seed"), std::ceil(10 * proved->upper) / 10,
        proved->reached ? "" : "\nThe ratio that was asked for was not reached.");
  }
  if (is_baseline(options.algorithm)) return "No guarantee: this is a baseline.";
  if (!selection.bounds) return "No guarantee: <<samples>> fixed the number of samples.";
  const double ratio = kGreedyRatio - options.epsilon;
  if (ratio <= 0) return "No guarantee: it needs an <<epsilon>> below 0.63.";
  return fmt::format("Guarantee: at least {} of the best possible, {}.", percent(ratio),
                     confidence(graph, options.ell));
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

// Counts the characters that are shown, not the bytes of UTF-8.
std::size_t width_of(const std::string& label) {
  const std::string shown = escaped(label);
  return std::count_if(shown.begin(), shown.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string table_of(const Selection& selection) {
  std::size_t width = 4;
  for (const std::string& seed : selection.seeds) width = std::max(width, width_of(seed));
  std::string text = fmt::format("{:>5}  {:<{}}  {:>12}  {:>12}\n", "#", "seed", width, "gain", "spread");
  double spread = 0;
  for (std::size_t i = 0; i < selection.seeds.size(); ++i) {
    spread += selection.gains[i];
    text += fmt::format("{:>5}  {}{}  {:>12.2f}  {:>12.2f}\n", i + 1, selection.seeds[i],
                        std::string(width - width_of(selection.seeds[i]), ' '), selection.gains[i], spread);
  }
  return text;
}

std::string text_of(const Graph& graph, const SelectOptions& options, std::size_t rivals,
                    const Selection& selection) {
  return fmt::format(
      "{} {} on {} and {} ({}, {})\n\n{}\nSpread: {:.2f} nodes ({:.1f}% of the graph), from {}.\n",
      counted(selection.seeds.size(), "seed"),
      rivals == 0 ? "with no rival" : "against the rival's " + with_commas(rivals),
      counted(graph.nodes(), "node"), counted(graph.edges(), "directed edge"), name_of(options.algorithm),
      options.model->name(), table_of(selection), selection.spread,
      100 * selection.spread / static_cast<double>(graph.nodes()),
      counted(selection.samples, is_baseline(options.algorithm) ? "simulation" : "sample"));
}

Json parameters_of(const SelectOptions& options, const std::vector<std::string>& rival) {
  Json parameters{{"algorithm", name_of(options.algorithm)},
                  {"model", options.model->name()},
                  {"k", options.k},
                  {"epsilon", options.epsilon},
                  {"ell", options.ell},
                  {"seed", options.seed},
                  {"rival", rival}};
  if (options.samples) parameters["samples"] = *options.samples;
  if (options.certify) parameters["certify"] = *options.certify;
  if (options.max_samples) parameters["max_samples"] = *options.max_samples;
  if (is_baseline(options.algorithm)) parameters["runs"] = options.runs;
  return parameters;
}

}  // namespace

Report Selection::report(const Graph& graph, const SelectOptions& options) const {
  const GraphState& state = GraphState::of(graph);
  const std::vector<std::string> rival = state.in_order(options.rival, "rival");
  Draft draft = Draft::about(state);
  const auto spelled = [&](const std::string& text) {
    return spell_options(text, state.context.callbacks.spelling);
  };
  draft.text = text_of(graph, options, rival.size(), *this) +
               spelled(guarantee(graph, options, rival.size(), *this)) + '\n';
  Json& json = draft.json;
  json["parameters"] = parameters_of(options, rival);
  json["seeds"] = seeds;
  json["gains"] = gains;
  json["spread"] = spread;
  json["samples"] = samples;
  if (!is_baseline(options.algorithm)) json["sentinels"] = sentinels;
  if (bounds) json["bounds"] = {{"estimated", bounds->estimated}, {"refined", bounds->refined}};
  if (certificate) {
    json["certificate"] = {{"lower", certificate->lower},
                           {"upper", certificate->upper},
                           {"ratio", certificate->ratio},
                           {"reached", certificate->reached}};
  }
  if (evaluations) json["evaluations"] = *evaluations;
  for (const std::string& caveat : caveats(options, *this)) {
    draft.text += spelled(caveat) + '\n';
    json["caveats"].push_back(spelled(caveat));
  }
  draft.run["resumed_samples"] = effort.resumed_samples;
  draft.run["sample_bytes"] = effort.sample_bytes;
  draft.run["seconds"].update({{"bounds", effort.bounds_seconds},
                               {"sample", effort.sample_seconds},
                               {"select", effort.select_seconds}});
  return draft.finish(state.context, effort);
}

}  // namespace tcim
