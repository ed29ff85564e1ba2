#pragma once

#include <nanobind/nanobind.h>

namespace tcim::python {

// Gives Python the readers' rules, so that a DataFrame means what its file would.
void add_tables(nanobind::module_& module);

}  // namespace tcim::python
