// Results as CSV files.
#pragma once

#include <array>

#include "base/output_file.hpp"
#include "tcim/compare.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/select.hpp"

namespace tcim {

// A time, our spread, the rival's, and the rival's without the seeds; for each time at which any of them
// grows.
using TimelineRow = std::array<double, 4>;
std::vector<TimelineRow> timeline_rows(const Evaluation& evaluation);

void write_gains(const Selection& selection, const SelectOptions& options, OutputFile& file);
void write_curves(const Comparison& comparison, const CompareOptions& options, OutputFile& file);
void write_adoption(const Evaluation& evaluation, OutputFile& file);
void write_timeline(const Evaluation& evaluation, OutputFile& file);

}  // namespace tcim
