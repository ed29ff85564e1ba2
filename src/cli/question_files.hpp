// The options that say what is asked, and the files behind them.
#pragma once

#include "cli/command.hpp"

namespace tcim {

// What `select` and `evaluate` both take.
class QuestionFiles {
 public:
  template <class Options>
  std::vector<Option> options(Options& asked) {
    return options_of_aim(asked.model, asked.objective) +
           options_of_time(asked.deadline, asked.head_start, asked.diffusion);
  }

  // Before the graph is loaded: refuses what can be told already, and marks in `asked` what will be there.
  template <class Options>
  void check(const Context& context, Options& asked) const {
    check_files(context, asked.objective);
    if (!own_.empty()) asked.own.emplace_back();
    if (!values_.empty()) asked.values.emplace();
  }

  template <class Options>
  void read(const Graph& graph, Options& asked) const {
    if (!rival_.empty()) asked.rival = graph.read_seeds(rival_);
    if (!own_.empty()) asked.own = graph.read_seeds(own_);
    if (!values_.empty()) asked.values = graph.read_values(values_, value_column_);
  }

 private:
  std::vector<Option> options_of_aim(std::shared_ptr<const TieRule>& model, Objective& objective);
  static std::vector<Option> options_of_time(std::optional<double>& deadline, double& head_start,
                                             Diffusion& diffusion);
  void check_files(const Context& context, Objective objective) const;

  std::filesystem::path rival_;
  std::filesystem::path own_;
  std::filesystem::path values_;
  std::string value_column_;
};

// What only `select` takes: who may be picked, and at what price.
class ChoiceFiles {
 public:
  std::vector<Option> options(SelectOptions& asked);
  void check(const Context& context, const GivenOptions& given, SelectOptions& asked) const;
  void read(const Graph& graph, SelectOptions& asked) const;

 private:
  std::filesystem::path candidates_;
  std::filesystem::path exclude_;
  std::filesystem::path costs_;
  std::string cost_column_;
};

}  // namespace tcim
