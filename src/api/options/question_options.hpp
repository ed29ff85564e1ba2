// The options of the question, which all commands share: their rows, and how they become a Question.
#pragma once

#include "api/labels.hpp"
#include "api/options/option.hpp"
#include "problem/models/built_in.hpp"

namespace tcim {

namespace row {

inline constexpr unsigned kExtension = InJson | BeyondThePaper;
inline constexpr Rules::Range kTime{[](double x) { return x >= 0 && std::isfinite(x); },
                                    "a time of 0 or more"};

inline std::vector<std::string> objective_names() {
  std::vector<std::string> names(kObjectives.size());
  std::ranges::transform(kObjectives, names.begin(), &ObjectiveRule::name);
  return names;
}

inline std::vector<std::string> diffusion_names() {
  std::vector<std::string> names;
  while (const DiffusionModel* const model = find_diffusion(static_cast<Diffusion>(names.size())))
    names.emplace_back(model->traits.name);
  return names;
}

inline Option model(std::shared_ptr<const TieRule>& field) {
  return {"model",
          Kind::Choice,
          "Who gets a node that both sides reach at once; under coicm, we do",
          {AlwaysInJson | Inherited},
          [&field](const OptionValue& name) { field = built_in_model(std::get<std::string>(name)); },
          [&field] { return field ? ValueView(field->name()) : ValueView(); },
          built_in_names()};
}

template <auto kRead>
OptionValue read_by(const Graph& graph, const std::filesystem::path& file, const std::string& column) {
  return (graph.*kRead)(file, column);
}

// The program finds these in the file of the rival's seeds.
inline Option rival_chances(std::optional<NodeTable>& field) {
  Option option =
      table("rival_chances", field, "Suspected seeds of the rival, each with its chance of being one",
            {kExtension | Inherited | PythonOnly});
  // Where every chance is 1, the question is the plain one.
  option.get = [&field] {
    const bool has_doubt =
        field && std::ranges::any_of(field->numbers, [](double chance) { return chance != 1; });
    return has_doubt ? ValueView(&*field) : ValueView();
  };
  return option;
}

// What every command on a question asks.
template <class Options>
OptionTable question(Options& o) {
  return {
      nodes("rival", o.rival, "The rival's seeds, and perhaps a column of their chances",
            {.traits = AlwaysInJson | Inherited | AddsUp, .role = "rival"}),
      rival_chances(o.rival_chances),
      model(o.model),
      choice<Objective>("objective", o.objective, objective_names(), "Raise our spread, or lower the rival's",
                        {kExtension | Inherited}),
      nodes("own", o.own, "Seeds that we have already; the gain counts beyond them",
            {.traits = kExtension | Inherited | AddsUp, .role = "own seeds"}),
      table("values", o.values, "What each node is worth, as a table; or a list of the nodes that count",
            {.traits = kExtension | Inherited,
             .column = "value_column",
             .read_table = read_by<&Graph::read_values>}),
      number("deadline", o.deadline, "Only what adopts by this time counts; an edge takes its length, or 1",
             {kExtension | Inherited, "T", kTime}),
      number("head_start", o.head_start, "The rival starts at time 0, and our seeds at this time",
             {kExtension | Inherited, "T", kTime}),
      choice<Diffusion>("diffusion", o.diffusion, diffusion_names(),
                        "Independent cascade, or linear threshold", {kExtension | Inherited}),
  };
}

// What may be picked.
template <class Options>
OptionTable choices(Options& o) {
  return {
      nodes("candidates", o.candidates, "The only nodes that may be picked",
            {.traits = kExtension | AddsUp, .role = "candidates"}),
      nodes("exclude", o.exclude, "Nodes that may not be picked",
            {.traits = kExtension | AddsUp, .role = "excluded nodes"}),
      table("costs", o.costs, "Each seed's price, as a table; a node with no price cannot be picked",
            {.traits = kExtension,
             .needs = {"budget", "<<budget>> and <<costs>> go together; give <<budget>> too"},
             .column = "cost_column",
             .read_table = read_by<&Graph::read_costs>}),
      number("budget", o.budget, "With <<costs>>: the most to spend, in place of <<k>>",
             {InJson,
              "B",
              {[](double x) { return x > 0 && x < 1e280; }, "a number above 0"},
              {"costs", "<<budget>> and <<costs>> go together; give <<costs>> too"},
              {"k", "<<budget>> takes the place of <<k>>; leave one out"}}),
  };
}

}  // namespace row

inline void check_rival(Objective objective, bool has_rival) {
  if (!has_rival && !rule_of(objective).counts(false))
    refuse("<<objective={0}>> needs a rival to {0}; name its seeds with <<rival>>", rule_of(objective).name);
}

// Refuses what the graph shows to be wrong, and notes the nodes that a table leaves out.
template <class Options>
Question question_of(const Call& call, const GraphState& graph, const Options& options) {
  Extensions more{.objective = options.objective, .diffusion = options.diffusion};
  if constexpr (requires { options.candidates; }) {
    if (options.candidates) more.candidates = nodes_in(graph, *options.candidates, "candidates");
    more.excluded = nodes_in(graph, options.exclude, "excluded nodes");
    if (options.costs) more.costs = numbers_in(graph, *options.costs, "costs");
    if (options.costs) note_unlisted(call, graph, *options.costs, "<<costs>>, and cannot be picked");
  }
  Rival rival = rival_in(graph, options.rival, options.rival_chances);
  check_rival(options.objective, !rival.empty());
  more.own = nodes_in(graph, options.own, "own seeds");
  check_apart(more.own, "<<own>>", rival, graph.data.labels);
  if (options.values) more.values = numbers_in(graph, *options.values, "values");
  if (options.values) note_unlisted(call, graph, *options.values, "<<values>>, and are worth 0");
  more.timing = Timing::of(graph.data.length_scale, options.deadline, options.head_start);
  find_diffusion(more.diffusion)->check_weights(call, graph.data);
  if (more.timing.starts_too_late())
    call.warn("<<head_start>> is past <<deadline>>, so no seed of ours can count");
  return {std::move(rival), *options.model, std::move(more)};
}

}  // namespace tcim
