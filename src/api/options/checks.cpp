#include <set>

#include "api/options/scenarios.hpp"
#include "api/options/table.hpp"
#include "problem/models/built_in.hpp"
#include "simulation/shares.hpp"

namespace tcim {
namespace {

void check_head_start(double head_start, const TieRule& model) {
  if (head_start == 0 || model.detail() != TieDetail::Paths) return;
  refuse(
      "<<head_start>> is not defined for the model {}, which follows paths; pass <<model=distance>>, or "
      "leave it out",
      model.name());
}

// Calls check(head_start, model) with those of each scenario, or of the options themselves.
template <class Options, class Check>
void check_each_race(const Options& options, const Check& check) {
  if constexpr (requires { options.scenarios; }) {
    const std::vector<std::string> names = names_of(options.scenarios);
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Scenario& one = options.scenarios[i];
      in_scenario(names[i], [&] {
        check(one.head_start.value_or(options.head_start), one.model ? *one.model : *options.model);
      });
    }
    if (!names.empty()) return;
  }
  check(options.head_start, *options.model);
}

template <class Options>
void check_question(const Options& options, const OptionTable& table) {
  if (!options.model)
    refuse("no model is given; use built_in_model with coicm, distance, wave or rival-wins");
  table.check();
  if constexpr (requires { options.scenarios; }) check_scenarios(options.scenarios);
  check_each_race(options, check_head_start);
}

template <class Options>
void check_algorithm(Algorithm algorithm, const OptionTable& table, const Options& options) {
  const TieRule& model = *options.model;
  if (algorithm == Algorithm::Proximity && !has_rival(options, table))
    refuse(
        "proximity ranks nodes by their edges from a rival; name its seeds with <<rival>>, or choose degree");
  if (!picks_by_simulation(algorithm)) return;
  if (!options.scenarios.empty())
    refuse(
        "the baselines that simulate do not go with <<scenarios>>; choose tcim, or a heuristic such as "
        "degree");
  if (const Option* const further = table.beyond_the_paper()) {
    refuse(
        "the baselines that simulate answer only the paper's question, so {} needs tcim, opim or a heuristic "
        "such as degree",
        as_mark(further->name, further->kind == Kind::Choice ? text_of(further->get()) : ""));
  }
  if (!is_built_in(model))
    refuse("the baselines simulate only the built-in models, not '{}'; use tcim or opim", model.name());
}

}  // namespace

void check(const SelectOptions& options, const OptionTable& table) {
  check_question(options, table);
  const bool raises_worst = options.min_share || !options.scenarios.empty();
  for (const char* const name : {"gap", "certify", "samples", "epsilon", "algorithm"}) {
    if (raises_worst && table.find(name)->is_set())
      refuse("<<{}>> has a method of its own, and proves no ratio; leave out <<{}>>",
             options.min_share ? "min_share" : "scenarios", name);
  }
  const bool by_gap = raises_worst || method_of(options).stops_by_gap(table.beyond_the_paper() == nullptr);
  if (options.max_samples && options.algorithm != Algorithm::Opim && !by_gap)
    refuse(
        "<<max_samples>> applies only to <<gap>>, to <<algorithm=opim>>, and to questions beyond the "
        "paper's");
  if (options.time_limit && options.checkpoint.empty() && !by_gap)
    refuse(
        "<<time_limit>> needs a place to save, or a run that stops by its gap; add <<checkpoint>> or "
        "<<gap>>");
  check_algorithm(options.algorithm, table, options);
  if (is_baseline(options.algorithm)) check_runs(options.runs);
}

void check(const CompareOptions& options, const OptionTable& table) {
  check_question(options, table);
  // A gain of half the graph needs 1 / precision^2 samples, and a smaller one more.
  if (!options.max_samples && options.precision * options.precision * kMostSamples < 1)
    refuse("<<precision={}>> would need more samples than tcim can sum; give a larger one",
           options.precision);
  std::set<std::string> names;
  for (const Contender& contender : options.contenders) {
    const std::string name = name_of(contender);
    if (name.empty()) refuse("a contender has neither a name nor an algorithm; give it one");
    if (!names.insert(name).second)
      refuse("two contenders are named '{}'; leave one out, or rename it", name);
    if (!contender.algorithm) continue;
    if (!contender.seeds.empty())
      refuse("the contender '{}' has both seeds and an algorithm; give one", name);
    check_algorithm(*contender.algorithm, table, options);
  }
}

void check(const SampleOptions& options, const OptionTable& table) { check_question(options, table); }

void check(const EvaluateOptions& options, const OptionTable& table) {
  check_question(options, table);
  check_each_race(options, [](double, const TieRule& model) {
    if (!is_built_in(model))
      refuse(
          "the model {} cannot be simulated forwards; use built_in_model with coicm, distance, wave or "
          "rival-wins",
          model.name());
  });
  if (options.runs) check_runs(*options.runs);
}

Method method_of(const SelectOptions& o) {
  return {o.algorithm,       o.seed,    o.runs,    o.epsilon,     o.ell,        o.gap,
          o.absolute_gap,    o.certify, o.samples, o.max_samples, o.time_limit, o.checkpoint,
          o.checkpoint_every};
}

}  // namespace tcim
