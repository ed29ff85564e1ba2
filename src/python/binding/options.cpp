#include "options.hpp"

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

namespace tcim::python {
namespace {

namespace nb = nanobind;

class Keywords {
 public:
  explicit Keywords(const nb::dict& given) : given_(given) {}

  // An enumeration comes as its number, and a table as a pair of lists.
  template <class Field>
  const Keywords& operator()(const char* name, Field& field) const {
    if (!given_.contains(name) || given_[name].is_none()) return *this;
    if constexpr (std::is_enum_v<Field>) {
      field = static_cast<Field>(nb::cast<int>(given_[name]));
    } else if constexpr (std::is_same_v<Field, std::optional<Repeats>>) {
      (*this)(name, field.emplace());
    } else if constexpr (std::is_same_v<Field, std::optional<NodeTable>>) {
      auto [labels, numbers] =
          nb::cast<std::pair<std::vector<std::string>, std::vector<double>>>(given_[name]);
      field = NodeTable{std::move(labels), std::move(numbers)};
    } else if constexpr (std::is_same_v<Field, std::shared_ptr<const TieRule>>) {
      field = built_in_model(nb::cast<std::string>(given_[name]));
    } else {
      field = nb::cast<Field>(given_[name]);
    }
    return *this;
  }

 private:
  const nb::dict& given_;
};

template <class Options>
Options question_from(const Keywords& take) {
  Options to;
  take("rival", to.rival)("model", to.model)("objective", to.objective)("own", to.own)("values", to.values);
  take("deadline", to.deadline)("head_start", to.head_start)("diffusion", to.diffusion);
  take("runs", to.runs)("seed", to.seed)("memory", to.memory);
  return to;
}

}  // namespace

ReadOptions reading_from(const nb::dict& given) {
  const Keywords take(given);
  ReadOptions to;
  take("directed", to.directed)("probability", to.probability)("repeats", to.repeats)("format", to.format);
  take("header", to.header)("columns", to.columns)("memory", to.memory)("reverse", to.reverse)("lengths",
                                                                                               to.lengths);
  take("placement", to.placement);
  return to;
}

GenerateOptions generating_from(const nb::dict& given) {
  const Keywords take(given);
  GenerateOptions to;
  take("nodes", to.nodes)("edges", to.edges)("exponent", to.exponent)("seed", to.seed);
  return to;
}

SelectOptions selecting_from(const nb::dict& given) {
  const Keywords take(given);
  auto to = question_from<SelectOptions>(take);
  take("k", to.k)("algorithm", to.algorithm)("epsilon", to.epsilon)("ell", to.ell)("samples", to.samples);
  take("certify", to.certify)("max_samples", to.max_samples);
  take("checkpoint", to.checkpoint)("checkpoint_every", to.checkpoint_every);
  take("candidates", to.candidates)("exclude", to.exclude)("costs", to.costs)("budget", to.budget);
  return to;
}

EvaluateOptions evaluating_from(const nb::dict& given) {
  const Keywords take(given);
  auto to = question_from<EvaluateOptions>(take);
  take("seeds", to.seeds)("adoption", to.adoption)("timeline", to.timeline);
  return to;
}

}  // namespace tcim::python
