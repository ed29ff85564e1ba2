// Results as CSV files.
#pragma once

#include "base/output_file.hpp"
#include "tcim/compare.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/select.hpp"

namespace tcim {

void write_gains(const Selection& selection, const SelectOptions& options, OutputFile& file);
void write_curves(const Comparison& comparison, const CompareOptions& options, OutputFile& file);
void write_adoption(const Evaluation& evaluation, OutputFile& file);
void write_timeline(const Evaluation& evaluation, OutputFile& file);

}  // namespace tcim
