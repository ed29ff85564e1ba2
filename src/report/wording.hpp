// What the texts of several reports share.
#pragma once

#include "problem/problem.hpp"
#include "report/document.hpp"

namespace tcim {

struct ObjectiveWords {
  const char* versus;           // As in "5 seeds against the rival's 3".
  const char* verb;             // As in "these seeds win".
  const char* verb_beyond_own;  // The same where there are own seeds.
  const char* total;            // The heading of the running total.
  const char* total_in_value;   // The same where nodes have values.
  const char* gain;             // The heading of an evaluation's gain.
  const char* nothing_to_gain;  // A whole sentence.
};

inline const ObjectiveWords& words_for(Objective objective) {
  static constexpr std::array<ObjectiveWords, kObjectives.size()> kAll{
      {{"against", "win", "add", "spread", "value won", "Gain",
        "All that is worth anything is a seed already, so there is nothing to win."},
       {"to block", "save", "save", "saved", "saved", "Saved",
        "The rival can reach nobody who counts, so there is nothing to block."}}};
  return kAll.at(static_cast<std::size_t>(objective));
}

// What was asked, as a document's `parameters` state it. So a text never says other than its JSON.
struct Asked {
  explicit Asked(const Document& document)
      : parameters(of_first_scenario(document.json.at("parameters"))),
        rivals(parameters.contains("rivals")      ? count("rivals")
               : document.lists.contains("rival") ? document.lists.at("rival").size()
                                                  : 0) {}

  // A result's own amounts are those of its first scenario.
  static Json of_first_scenario(Json all) {
    if (!all.contains("scenarios")) return all;
    const Json first = all["scenarios"][0];
    if (first.contains("rival") || first.contains("rival_chances")) {
      all.erase("rival_chances");
      all["rivals"] = first.value("rival", Json()).size() + first.value("rival_chances", Json()).size();
    }
    all.update(first);
    return all;
  }

  bool has(const char* option) const { return parameters.contains(option); }
  double number(const char* option) const { return parameters.value(option, 0.0); }
  std::uint64_t count(const char* option) const { return parameters.value(option, std::uint64_t{0}); }
  std::string name(const char* option) const { return parameters.at(option); }

  // Such as "against the rival's 50".
  std::string against() const {
    if (has("scenarios")) return "for " + counted(parameters.at("scenarios").size(), "scenario");
    if (rivals == 0) return "with no rival";
    return fmt::format("{} the rival's {}", words.versus,
                       has("rival_chances") ? counted(rivals, "suspected seed") : with_commas(rivals));
  }

  // Such as ", linear threshold, by time 3".
  std::string timing() const {
    std::string text;
    for (int id = 0; const DiffusionModel* const model = find_diffusion(static_cast<Diffusion>(id)); ++id) {
      if (model->traits.name == parameters.value("diffusion", "")) text = model->traits.in_report;
    }
    if (has("head_start")) text += fmt::format(", starting at time {}", number("head_start"));
    return has("deadline") ? fmt::format("{}, by time {}", text, number("deadline")) : text;
  }

  // Names the seed sets that a proof speaks of.
  std::string allowed_sets(std::size_t seeds) const {
    std::string sets = has("budget") ? "seeds within the budget"
                       : seeds == 1  ? "single seed"
                                     : counted(seeds, "seed");
    const Json scenarios = parameters.value("scenarios", Json());
    if (std::any_of(scenarios.begin(), scenarios.end(),
                    [](const Json& one) { return one.contains("rival") || one.contains("rival_chances"); }))
      sets += " that no scenario's rival has";
    if (!has("exclude")) return has("candidates") ? sets + " among the candidates" : sets;
    return fmt::format("{} among the {} that are not excluded", sets,
                       has("candidates") ? "candidates" : "nodes");
  }

  // Without values, the number of seeds says as much.
  std::string seed_value(double value) const {
    return has("values") ? fmt::format("The new seeds themselves are worth {:.2f}.\n", value) : "";
  }

  const Json parameters;
  const std::size_t rivals;
  const ObjectiveRule& objective =
      *std::ranges::find(kObjectives, parameters.value("objective", "spread"), &ObjectiveRule::name);
  const ObjectiveWords& words = words_for(objective.id);
  const bool is_for_us = objective.counts(false);  // Otherwise the aim is to lower the rival's spread.
  const std::string_view unit = has("values") ? "in value" : "nodes";
  const std::string_view verb = has("own") ? words.verb_beyond_own : words.verb;
};

// A line for a result on probabilities that tcim chose. Real ones are often far lower.
inline std::string assumption_of(const GraphState& graph, const Document& document) {
  if (!document.run.at("read").contains("assumed_probabilities")) return "";
  return spell_options(
      fmt::format(
          "Assumed: weighted cascade, in which an edge's probability is 1 / the in-degree of its target.\n"
          "Every amount and proof here depends on those probabilities; <<probability>> sets others, and "
          "learn fits them to a log.\n{}",
          graph.data.report.has_unused_values
              ? "The edges' weights were not used; <<probability=normalized>> uses them.\n"
              : ""),
      graph.context.callbacks.spelling);
}

// Rounded down, so that the words never claim more than was proved.
inline std::string percent(double ratio) { return fmt::format("{:.1f}%", std::floor(1000 * ratio) / 10); }

inline std::string confidence(const GraphData& graph, double ell) {
  const double odds = std::pow(static_cast<double>(graph.nodes()), ell);
  if (odds >= 1e15) return "with probability above 1 - 1/10^15";
  if (odds < 100) return "with probability at least " + percent(1 - 1 / odds);
  return "with probability at least 1 - 1/" + with_commas(static_cast<std::uint64_t>(odds));
}

// The decimal places that show two digits of `amount`.
inline int decimals_for(double amount, int least) {
  return amount > 0 ? std::clamp(1 - static_cast<int>(std::floor(std::log10(amount))), least, 20) : least;
}

// Small amounts get more digits. Rounding goes the way that claims less.
inline std::string amount(double value, double scale_of, bool rounds_up, int least_digits = 1) {
  const int digits = decimals_for(scale_of, least_digits);
  const double scale = std::pow(10, digits);
  return fmt::format("{:.{}f}", (rounds_up ? std::ceil(scale * value) : std::floor(scale * value)) / scale,
                     digits);
}

// Counts the characters that are shown, not the bytes of UTF-8.
inline std::size_t width_of(const std::string& label) {
  const std::string shown = escaped(label);
  return std::count_if(shown.begin(), shown.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

inline std::string padded(const std::string& label, std::size_t width) {
  return label + std::string(width - width_of(label), ' ');
}

// The first column is aligned on the left, and the others on the right.
inline std::string in_columns(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    text += "  " + padded(row[0], widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i)
      text += std::string(3 + widths[i] - width_of(row[i]), ' ') + row[i];
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

}  // namespace tcim
