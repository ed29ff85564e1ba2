// The options of a job, as its report states them.
#pragma once

#include "library/report_builder.hpp"
#include "library/terms.hpp"
#include "options/table.hpp"

namespace tcim {

// Adds the `parameters` of the JSON.
void add_parameters(const GraphState& graph, const OptionTable& options, Rival rival, ReportBuilder& builder);

template <class Options>
void add_parameters(const GraphState& graph, const Options& options, ReportBuilder& builder) {
  add_parameters(graph, options_of(options), rival_in(graph, options.rival, options.rival_chances), builder);
}

// Fails unless there is room for the lists that those hold in full. A report that failed would waste the
// work.
void require_room_for_parameters(const Call& call, const OptionTable& options);

// Such as ", linear threshold, by time 3".
std::string timing_in_words(Diffusion diffusion, double head_start, std::optional<double> deadline);

}  // namespace tcim
