#include "cli/select_report.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "cli/csv.hpp"
#include "library/select_options.hpp"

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

std::string guarantee(const Graph& graph, const SelectOptions& options, const Selection& selection) {
  if (selection.seeds.size() + options.rival.size() == graph.nodes())
    return "Every free node is a seed, so no choice is better.";
  if (const auto& proved = selection.certificate) {
    return fmt::format(
        "Proved: at least {} of the best possible, {}.\n"
        "These seeds win at least {:.1f} nodes, and no {} can win more than {:.1f}.{}",
        percent(proved->ratio), confidence(graph, options.ell), std::floor(10 * proved->lower) / 10,
        counted(selection.seeds.size(), "seed"), std::ceil(10 * proved->upper) / 10,
        proved->reached ? "" : "\nThe ratio that was asked for was not reached.");
  }
  if (is_baseline(options.algorithm)) return "No guarantee: this is a baseline.";
  if (!selection.bounds) return "No guarantee: --samples fixed the number of samples.";
  const double ratio = 1 - std::exp(-1.0) - options.epsilon;
  if (ratio <= 0) return "No guarantee: it needs an --epsilon below 0.63.";
  return fmt::format("Guarantee: at least {} of the best possible, {}.", percent(ratio),
                     confidence(graph, options.ell));
}

// Counts characters, not the bytes of UTF-8.
std::size_t width_of(const std::string& label) {
  return std::count_if(label.begin(), label.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string text_of(const Graph& graph, const SelectOptions& options, const Selection& selection) {
  std::string text = fmt::format(
      "{} {} on {} and {} ({}, {})\n\n", counted(selection.seeds.size(), "seed"),
      options.rival.empty() ? "with no rival"
                            : fmt::format("against the rival's {}", with_commas(options.rival.size())),
      counted(graph.nodes(), "node"), counted(graph.edges(), "directed edge"), name_of(options.algorithm),
      options.model->name());
  std::size_t width = 4;
  for (const std::string& seed : selection.seeds) width = std::max(width, width_of(seed));
  text += fmt::format("{:>5}  {:<{}}  {:>12}  {:>12}\n", "#", "seed", width, "gain", "spread");
  double spread = 0;
  for (std::size_t i = 0; i < selection.seeds.size(); ++i) {
    spread += selection.gains[i];
    text += fmt::format("{:>5}  {}{}  {:>12.2f}  {:>12.2f}\n", i + 1, selection.seeds[i],
                        std::string(width - width_of(selection.seeds[i]), ' '), selection.gains[i], spread);
  }
  return text +
         fmt::format("\nSpread: {:.2f} nodes ({:.1f}% of the graph), from {}.\n{}\n", selection.spread,
                     100 * selection.spread / static_cast<double>(graph.nodes()),
                     counted(selection.samples, is_baseline(options.algorithm) ? "simulation" : "sample"),
                     guarantee(graph, options, selection));
}

Json parameters_of(const SelectOptions& options) {
  Json parameters{{"algorithm", name_of(options.algorithm)},
                  {"model", options.model->name()},
                  {"k", options.k},
                  {"epsilon", options.epsilon},
                  {"ell", options.ell},
                  {"seed", options.seed},
                  {"rival", options.rival}};
  if (options.samples) parameters["samples"] = *options.samples;
  if (options.certify) parameters["certify"] = *options.certify;
  if (options.max_samples) parameters["max_samples"] = *options.max_samples;
  if (is_baseline(options.algorithm)) parameters["runs"] = options.runs;
  return parameters;
}

}  // namespace

void report_selection(const Graph& graph, const SelectOptions& options, const Selection& selection,
                      Report& report) {
  report.text = text_of(graph, options, selection);
  Json& json = report.json;
  json["parameters"] = parameters_of(options);
  json["seeds"] = selection.seeds;
  json["gains"] = selection.gains;
  json["spread"] = selection.spread;
  json["samples"] = selection.samples;
  if (const auto& bounds = selection.bounds)
    json["bounds"] = {{"estimated", bounds->estimated}, {"refined", bounds->refined}};
  if (const auto& proved = selection.certificate) {
    json["certificate"] = {{"lower", proved->lower},
                           {"upper", proved->upper},
                           {"ratio", proved->ratio},
                           {"reached", proved->reached}};
  }
  if (selection.evaluations) json["evaluations"] = *selection.evaluations;
  const Effort& effort = selection.effort;
  report.run["resumed_samples"] = effort.resumed_samples;
  report.run["sample_bytes"] = effort.sample_bytes;
  report.run["seconds"].update({{"bounds", effort.bounds_seconds},
                                {"sample", effort.sample_seconds},
                                {"select", effort.select_seconds}});
}

std::string gains_csv(const Selection& selection) {
  std::string text = "seed,gain,spread\r\n";
  double spread = 0;
  for (std::size_t i = 0; i < selection.seeds.size(); ++i) {
    spread += selection.gains[i];
    text += fmt::format("{},{},{}\r\n", csv_field(selection.seeds[i]), selection.gains[i], spread);
  }
  return text;
}

}  // namespace tcim
