// The library's options from a dict of keywords, which Python has checked. A key that is None or absent
// leaves the default.
#pragma once

#include <nanobind/nanobind.h>

#include "tcim/evaluate.hpp"
#include "tcim/select.hpp"

namespace tcim::python {

ReadOptions reading_from(const nanobind::dict& given);
GenerateOptions generating_from(const nanobind::dict& given);
SelectOptions selecting_from(const nanobind::dict& given);
EvaluateOptions evaluating_from(const nanobind::dict& given);

}  // namespace tcim::python
