#include <algorithm>

#include "base/option_words.hpp"
#include "base/stopped_too_soon.hpp"
#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "cli/csv.hpp"
#include "cli/question_files.hpp"
#include "cli/shared_options.hpp"
#include "cli/stop_signals.hpp"
#include "cli/time_needed.hpp"

namespace tcim {
namespace {

constexpr const char* kSelectExamples = R"(  tcim select graph.txt -k 50 --seeds-out rival.txt
  mpirun -n 8 tcim select graph.h5 --rival rival.txt --model wave --output result.json
  tcim select people.csv --undirected --rival rival.txt --certify 0.7
  tcim select graph.txt --rival rumour.txt --objective block --costs nodes.csv --budget 10000
  tcim select graph.h5 --epsilon 0.02 --checkpoint saved --time-limit 3500)";

std::string gains_csv(const SelectOptions& options, const Selection& selection) {
  const bool blocks = options.objective == Objective::Block;
  std::string text =
      fmt::format("seed,gain,{}{}\r\n", blocks ? "saved" : "spread", options.budget ? ",cost" : "");
  double so_far = blocks ? 0 : selection.spread - selection.gain;
  for (std::size_t i = 0; i < selection.seeds.size(); ++i) {
    so_far += selection.gains[i];
    text += fmt::format("{},{},{}{}\r\n", csv_field(selection.seeds[i]), selection.gains[i], so_far,
                        options.budget ? fmt::format(",{}", selection.costs[i]) : "");
  }
  return text;
}

class SelectCommand : public Command {
  CommandSpec describe() override {
    const auto take_algorithm = [this](const std::string& name) {
      options_.algorithm = static_cast<Algorithm>(
          std::find(kAlgorithmNames.begin(), kAlgorithmNames.end(), name) - kAlgorithmNames.begin());
    };
    return {"select", "Pick seeds against a rival", kSelectExamples,
            input_.around(
                std::vector{count_option("-k", options_.k, "How many seeds to pick (default 50)")} +
                question_.options(options_) + choices_.options(options_) +
                std::vector{
                    number_option("--epsilon", "E", options_.epsilon,
                                  "Reach 1 - 1/e - E of the best possible (default 0.1)"),
                    number_option("--ell", "L", options_.ell, "...with probability 1 - n^-L (default 1)"),
                    choice_option(
                        "--algorithm", "tcim|opim|greedy-mc|celf|celf++|single-discount", take_algorithm,
                        "tcim (default); opim, which stops once it can prove its seeds good; or a baseline"),
                    number_option("--certify", "R", options_.certify,
                                  "Run opim until it proves the ratio R of the best possible"),
                    count_option("--max-samples", options_.max_samples,
                                 "The most samples in each of the two pools of a certificate"),
                    count_option("--samples", options_.samples,
                                 "tcim: exactly N samples, with no bounds and no guarantee"),
                    count_option("--runs", options_.runs,
                                 "Baselines: simulations for each estimate (default 10000)"),
                    seed_option(options_.seed),
                    input_.placement_option(),
                    path_option("--seeds-out", Option::Role::OutputFile, seeds_file_,
                                "Write the seeds to this file, one per line"),
                    path_option("--gains-out", Option::Role::OutputFile, gains_file_,
                                "Write each seed with its gain and the spread so far, as CSV"),
                    path_option("--checkpoint", Option::Role::OutputFolder, options_.checkpoint,
                                "Save samples in this folder, and resume from what it holds"),
                    number_option("--checkpoint-every", "SECONDS", options_.checkpoint_every,
                                  "The longest time between saves (default 300)"),
                    number_option("--time-limit", "SECONDS", time_limit_,
                                  "Save and stop with status 75 after this long"),
                })};
  }

  Outcome run(const Context& context, const GivenOptions& given, bool speaks) override {
    if (options_.certify && !given.contains("--algorithm")) options_.algorithm = Algorithm::Opim;
    options_.memory = input_.reading.memory;
    refuse_what_does_not_apply(given);
    question_.check(context, options_);
    choices_.check(context, given, options_);
    options_.check(context);
    // Not refused, so that --samples can time a job file that has them.
    if (options_.samples && (given.contains("--epsilon") || given.contains("--ell")))
      context.callbacks.note("--samples sets the number of samples, so --epsilon and --ell are not used");

    const Callbacks callbacks = time_needed_.watching(context.callbacks);
    const Graph graph = load({callbacks, context.cluster}).with_callbacks(stoppable(callbacks));
    question_.read(graph, options_);
    choices_.read(graph, options_);
    const Selection selection = select_or_stop(graph);
    if (!speaks) return {};
    Outcome outcome{selection.report(graph, options_)};
    if (!seeds_file_.empty()) outcome.add_file(seeds_file_, as_lines(selection.seeds));
    if (!gains_file_.empty()) outcome.add_file(gains_file_, gains_csv(options_, selection));
    return outcome;
  }

  // The library refuses what it can tell was set; these have defaults, or are the program's own.
  void refuse_what_does_not_apply(const GivenOptions& given) const {
    for (const char* option : {"--epsilon", "--ell", "--runs"}) {
      const bool for_baselines = std::string_view(option) == "--runs";
      if (given.contains(option) && for_baselines != is_baseline(options_.algorithm)) {
        refuse("{} does not apply to --algorithm {}; leave it out", option, name_of(options_.algorithm));
      }
    }
    for (const char* option : {"--time-limit", "--checkpoint-every"}) {
      if (given.contains(option) && options_.checkpoint.empty())
        refuse("{} needs a place to save; add --checkpoint DIR", option);
    }
    if (time_limit_ && *time_limit_ < 0)
      refuse("--time-limit {} is out of range; give 0 or more seconds", *time_limit_);
  }

  // A signal cuts loading short too. The time limit waits for it, so that a first run saves something.
  Graph load(Context context) const {
    context.callbacks.should_cancel = stop_was_signalled;
    try {
      return Graph::read(input_.file, input_.reading, context);
    } catch (const Cancelled&) {
      throw too_soon(fmt::format("the graph was still loading; {}", kNeedsMoreTime));
    }
  }

  Selection select_or_stop(const Graph& graph) const {
    const bool is_late = is_time_up();
    try {
      return select(graph, options_);
    } catch (const StoppedTooSoon& stop) {
      throw too_soon(stop.what());
    } catch (const Stopped&) {
      if (!is_late) throw;
      throw too_soon(
          fmt::format("the checkpoint is saved, but loading took all the time; {}", kNeedsMoreTime));
    }
  }

  // slurm/common.sh reads the number.
  Stopped too_soon(std::string_view message) const {
    return Stopped(fmt::format("{}: it needs about {} s", message, time_needed_.seconds()));
  }

  bool is_time_up() const {
    return stop_was_signalled() || (time_limit_ && clock_.seconds() >= *time_limit_);
  }

  Callbacks stoppable(Callbacks callbacks) const {
    callbacks.should_stop = [this] { return is_time_up(); };
    return callbacks;
  }

  GraphInput input_;
  SelectOptions options_;
  QuestionFiles question_;
  ChoiceFiles choices_;
  std::filesystem::path seeds_file_;
  std::filesystem::path gains_file_;
  std::optional<double> time_limit_;
  Stopwatch clock_;
  TimeNeeded time_needed_;
};

}  // namespace

std::unique_ptr<Command> make_select_command() { return std::make_unique<SelectCommand>(); }

}  // namespace tcim
