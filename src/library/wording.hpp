// What the texts of several reports share.
#pragma once

#include <algorithm>
#include <cmath>

#include "base/option_words.hpp"
#include "base/text.hpp"
#include "library/graph_state.hpp"
#include "options/table.hpp"
#include "question/objective_rule.hpp"

namespace tcim {

template <class Options>
const ObjectiveRule& objective_of(const Options& options) {
  return *find_objective(options.objective);
}

template <class Options>
std::string_view unit_of(const Options& options) {
  return options.values ? "in value" : "nodes";
}

template <class Options>
std::string_view verb_of(const Options& options) {
  const ObjectiveRule::Words& words = objective_of(options).words;
  return options.own.empty() ? words.verb : words.verb_beyond_own;
}

template <class Options>
bool is_suspected(const Options& options) {
  return options_of(options).find("rival_chances")->is_set();
}

// Without values, the number of seeds says as much.
template <class Options>
std::string seed_value_in_words(const Options& options, double value) {
  return options.values ? fmt::format("The new seeds themselves are worth {:.2f}.\n", value) : "";
}

// A line for a result on probabilities that tcim chose. Real ones are often far lower.
inline std::string assumption_of(const GraphState& graph) {
  if (!graph.assumes_probabilities()) return "";
  return spell_options(
      fmt::format(
          "Assumed: weighted cascade, in which an edge's probability is 1 / the in-degree of its target.\n"
          "Every amount and proof here depends on those probabilities; <<probability>> sets others.\n{}",
          graph.data.report.has_unused_values
              ? "The edges' weights were not used; <<probability=normalized>> uses them.\n"
              : ""),
      graph.context.callbacks.spelling);
}

// Such as "against the rival's 50".
template <class Options>
std::string rival_in_words(const Options& options, std::size_t rivals) {
  if (rivals == 0) return "with no rival";
  return fmt::format("{} the rival's {}", objective_of(options).words.versus,
                     is_suspected(options) ? counted(rivals, "suspected seed") : with_commas(rivals));
}

// Names the seed sets that a proof speaks of.
template <class Options>
std::string allowed_sets(const Options& options, std::size_t seeds) {
  const std::string sets = options.budget ? "seeds within the budget"
                           : seeds == 1   ? "single seed"
                                          : counted(seeds, "seed");
  if (options.exclude.empty()) return options.candidates ? sets + " among the candidates" : sets;
  return fmt::format("{} among the {} that are not excluded", sets,
                     options.candidates ? "candidates" : "nodes");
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
