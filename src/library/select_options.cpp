#include "library/select_options.hpp"

#include "base/option_words.hpp"
#include "base/text.hpp"
#include "library/terms.hpp"
#include "models/built_in.hpp"
#include "selection/score.hpp"

namespace tcim {

void check_values(const SelectOptions& options) {
  if (options.k == 0) refuse("<<k=0>> asks for no seeds; give 1 or more");
  if (!options.model) refuse("no model is given; use built_in_model, or a TieRule of your own");
  check_times(options.deadline, options.head_start, *options.model);
  if (!(options.epsilon > 0 && options.epsilon < 1)) {
    refuse("<<epsilon={}>> is out of range; give a number above 0 and below 1, such as 0.1", options.epsilon);
  }
  if (!(options.ell > 0 && options.ell <= 1000)) {
    refuse("<<ell={}>> is out of range; give a number above 0 and up to 1000, such as 1", options.ell);
  }
  if (options.certify && !(*options.certify > 0 && *options.certify <= 1)) {
    refuse("<<certify={}>> is out of range; give a ratio above 0 and up to 1, such as 0.75",
           *options.certify);
  }
  for (const auto& [name, count] :
       {std::pair{"samples", options.samples}, {"max_samples", options.max_samples}}) {
    if (count && (*count == 0 || *count > kMostSamples))
      refuse("<<{}={}>> is out of range; give 1 to {}", name, *count, kMostSamples);
  }
  if (options.runs == 0) refuse("<<runs=0>> asks for no simulations; give 1 or more");
  if (!(options.checkpoint_every >= 0))
    refuse("<<checkpoint_every={}>> is out of range; give 0 or more seconds", options.checkpoint_every);

  if (options.samples && options.algorithm != Algorithm::Tcim)
    refuse("<<samples>> applies only to <<algorithm=tcim>>");
  if (options.certify && options.algorithm != Algorithm::Opim)
    refuse("<<certify>> applies only to <<algorithm=opim>>");
  const std::string_view further_term = first_further_term(options);
  if (options.max_samples && options.algorithm != Algorithm::Opim &&
      (further_term.empty() || options.samples))
    refuse("<<max_samples>> applies only to <<algorithm=opim>>, and to questions beyond the paper's");
  if (is_baseline(options.algorithm) && !further_term.empty())
    refuse("the baselines answer only the paper's question, so {} needs <<algorithm=tcim>> or opim",
           further_term);
  if (options.budget && !(*options.budget > 0 && *options.budget < 1e280))
    refuse("<<budget={}>> is out of range; give a number above 0", *options.budget);
  if (options.budget.has_value() != options.costs.has_value())
    refuse("<<budget>> and <<costs>> go together; give {} too", options.budget ? "<<costs>>" : "<<budget>>");
  if (options.budget && options.k != SelectOptions().k)
    refuse("<<budget>> takes the place of <<k>>; leave one out");
  if (is_baseline(options.algorithm) && !options.checkpoint.empty())
    refuse("<<checkpoint>> applies only to <<algorithm=tcim>> and opim");
  if (is_baseline(options.algorithm) && !is_built_in(*options.model)) {
    refuse("the baselines simulate only the built-in models, not '{}'; use tcim or opim",
           options.model->name());
  }
}

}  // namespace tcim
