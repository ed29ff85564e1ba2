#include "cli/question_files.hpp"

#include "base/text.hpp"
#include "cli/shared_options.hpp"

namespace tcim {
namespace {

Option column_option(const std::string& name, std::string& column, const std::string& help) {
  return {name, "C", help, [&column](const std::string& text) { column = text; }};
}

}  // namespace

std::vector<Option> QuestionFiles::options_of_aim(std::shared_ptr<const TieRule>& model,
                                                  Objective& objective) {
  return {
      path_option("--rival", Option::Role::InputPath, rival_,
                  "The rival's seeds: labels, one per line, or the JSON of a select"),
      choice_option(
          "--model", "coicm|distance|wave|rival-wins",
          [&model](const std::string& name) { model = built_in_model(name); },
          "Who gets a node that both sides reach at once (default coicm: we do)"),
      choice_option(
          "--objective", "spread|block",
          [&objective](const std::string& name) {
            objective = name == "block" ? Objective::Block : Objective::Spread;
          },
          "Raise our spread (default), or lower the rival's"),
      path_option("--own", Option::Role::InputPath, own_,
                  "Seeds that we have already; the gain counts beyond them"),
      path_option("--values", Option::Role::InputPath, values_,
                  "What each node is worth, as a table; or a list of the nodes that count"),
      column_option("--value-column", value_column_, "Its column of values, by name or by number from 1")};
}

std::vector<Option> QuestionFiles::options_of_time(std::optional<double>& deadline, double& head_start,
                                                   Diffusion& diffusion) {
  return {number_option("--deadline", "T", deadline,
                        "Only what adopts by time T counts; an edge takes its length, or 1"),
          number_option("--head-start", "T", head_start,
                        "The rival starts at time 0, and our seeds at T (default 0)"),
          choice_option(
              "--diffusion", "cascade|threshold",
              [&diffusion](const std::string& name) {
                diffusion = name == "threshold" ? Diffusion::Threshold : Diffusion::Cascade;
              },
              "Independent cascade (default), or linear threshold")};
}

void QuestionFiles::check_files(const Context& context, Objective objective) const {
  if (objective == Objective::Block && rival_.empty())
    refuse("--objective block needs a rival to block; name its seeds with --rival FILE");
  if (!value_column_.empty() && values_.empty()) refuse("--value-column needs a table; add --values FILE");
  for (const auto& file : {rival_, own_}) check_seed_file(context, file);
  check_table_file(context, values_);
}

std::vector<Option> ChoiceFiles::options(SelectOptions& asked) {
  return {
      path_option("--candidates", Option::Role::InputPath, candidates_, "The only nodes that may be picked"),
      path_option("--exclude", Option::Role::InputPath, exclude_, "Nodes that may not be picked"),
      path_option("--costs", Option::Role::InputPath, costs_, "Each seed's price, as a table"),
      column_option("--cost-column", cost_column_, "Its column of costs, by name or by number from 1"),
      number_option("--budget", "B", asked.budget, "With --costs: the most to spend, in place of -k")};
}

void ChoiceFiles::check(const Context& context, const GivenOptions& given, SelectOptions& asked) const {
  if (given.contains("-k") && asked.budget) refuse("--budget takes the place of -k; leave one out");
  if (asked.budget) asked.k = SelectOptions().k;  // that of a job file
  if (!cost_column_.empty() && costs_.empty()) refuse("--cost-column needs a table; add --costs FILE");
  for (const auto& file : {candidates_, exclude_}) check_seed_file(context, file);
  check_table_file(context, costs_);
  if (!candidates_.empty()) asked.candidates.emplace();
  if (!exclude_.empty()) asked.exclude.emplace_back();
  if (!costs_.empty()) asked.costs.emplace();
}

void ChoiceFiles::read(const Graph& graph, SelectOptions& asked) const {
  if (!candidates_.empty()) asked.candidates = graph.read_seeds(candidates_);
  if (!exclude_.empty()) asked.exclude = graph.read_seeds(exclude_);
  if (!costs_.empty()) asked.costs = graph.read_costs(costs_, cost_column_);
}

}  // namespace tcim
