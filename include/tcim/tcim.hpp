// The whole library, except for running on an MPI communicator, which is in tcim/mpi.hpp.
#pragma once

#include "tcim/compare.hpp"
#include "tcim/context.hpp"
#include "tcim/error.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/files.hpp"
#include "tcim/graph.hpp"
#include "tcim/launch.hpp"
#include "tcim/learn.hpp"
#include "tcim/options.hpp"
#include "tcim/question.hpp"
#include "tcim/report.hpp"
#include "tcim/sample.hpp"
#include "tcim/select.hpp"
#include "tcim/shares.hpp"
#include "tcim/tie_rule.hpp"
