// What a user is told of a run, beside its result. The algorithms give only the figures.
#pragma once

#include "problem/answer.hpp"
#include "report/wording.hpp"

namespace tcim {

inline void explain_ratio(const Call& call, const Answer& answer) {
  if (answer.bounds_conflict || answer.certificate.value().reached) return;
  const double goal = answer.ratio_sought.value();
  if (answer.verdict == Verdict::OutOfReach) {
    call.warn(fmt::format(
        "a ratio of {:.6g} is out of reach: {}; <<gap=0.01>> proves more, and is quicker", goal,
        answer.limit < goal ? fmt::format("more samples would certify about {:.3f} at best", answer.limit)
                            : "it would need too many samples"));
  } else if (answer.verdict == Verdict::OutOfSamples) {
    call.warn(
        fmt::format("a ratio of {:.6g} was not reached with {} in each pool; <<max_samples>> allows more",
                    goal, counted(answer.samples / 2, "sample")));
  }
}

inline void explain_gap(const Call& call, const Answer& answer) {
  if (answer.gap.value().reached) return;
  const std::string samples = counted(answer.samples / 2, "sample");
  std::string cause =
      fmt::format("it settled for the guarantee at {} in each pool, and <<gap>> would go on", samples);
  if (answer.verdict == Verdict::NoGain) cause = samples + " in each pool showed almost no gain";
  if (answer.verdict == Verdict::OutOfSamples)
    cause = fmt::format("it stopped at {} in each pool, and <<max_samples>> allows more", samples);
  if (answer.verdict == Verdict::OutOfReach) {
    cause = fmt::format(
        "more samples are unlikely to prove under {:.2g}%, as the bound leaves that much even on the samples "
        "that picked the seeds, which are usually better than the proof",
        100 * (1 - answer.limit));
  }
  const std::string text = "the gap that was sought is not proved: " + cause;
  // The default algorithm promises only its ratio.
  answer.ratio_sought&& answer.certificate.value().reached ? call.note(text) : call.warn(text);
}

inline void explain_shares(const Call& call, const Answer& answer) {
  if (answer.verdict == Verdict::OutOfSamples)
    call.warn(
        "some pools ended before their shares were known to 1% of what the seeds add; <<max_samples>> allows "
        "more");
}

// These come while it runs.
inline std::string note_on_long_tcim(double seconds) {
  return fmt::format("the paper's algorithm will take about {}; <<gap=0.02>> is usually much quicker",
                     in_time(seconds));
}

inline std::string note_on_long_rounds(double seconds) {
  return fmt::format(
      "this may take about {}; a larger <<gap>> or <<absolute_gap>> is quicker, and <<time_limit>> ends with "
      "what is proved by then",
      in_time(seconds));
}

inline std::string note_on_long_scoring(double seconds) {
  return fmt::format("scoring may take about {}; a larger <<precision>> or <<max_samples>> ends it sooner",
                     in_time(seconds));
}

inline std::string note_on_round(const Question& question, int round, std::uint64_t samples, const Gap& gap) {
  return fmt::format("round {}: {} in each pool prove a gap of {:.3g}%, or {:.3g} {}", round,
                     counted(samples, "sample"), 100 * gap.relative, gap.absolute,
                     question.values ? "in value" : "nodes");
}

inline std::string note_on_dropped_sentinel(const std::string& label) {
  return fmt::format(
      "'{}' was picked ahead as a sentinel, but stands in the way of the proof; sampling again without it",
      label);
}

// These end an error for want of memory.
inline constexpr const char* kAdviceOnFewerSeeds = "pass a smaller <<k>>, or allow each machine more memory";

inline std::string advice_on_fixed_samples(double samples_that_fit) {
  if (samples_that_fit < 1) return "allow each machine more memory";
  return fmt::format("pass <<samples={:.0f}>>, or use more machines", std::floor(samples_that_fit));
}

inline std::string advice_on_fewer_samples(std::optional<double> epsilon_that_fits) {
  return fmt::format("pass <<gap=0.02>>{} or <<algorithm=opim>>, or use more machines",
                     epsilon_that_fits ? fmt::format(", <<epsilon={}>>", *epsilon_that_fits) : "");
}

// These say why a run has ended short of its goal, if it has.
inline void explain(const Problem& problem, const Answer& answer) {
  if (answer.effort.ran_out_of_memory && !answer.certificate.value_or(Certificate()).reached)
    problem.call.warn("the next round did not fit in memory, so less is proved than was asked");
  if (answer.verdict != Verdict::GoOn)
    (answer.worst                                  ? explain_shares
     : problem.method.algorithm == Algorithm::Opim ? explain_ratio
                                                   : explain_gap)(problem.call, answer);
  if (answer.ran_out_of_time)
    problem.call.warn(
        "<<time_limit>> ended the sampling, so the seeds and the bounds may be worse than they could be");
  if (answer.effort.resumed_samples > 0)
    problem.call.note(
        fmt::format("kept {} from the checkpoint", counted(answer.effort.resumed_samples, "sample")));
}

inline void explain(const Problem& problem, const ComparisonAnswer& answer) {
  const Call& call = problem.call;
  if (answer.samples == 0 && !problem.question.timing.starts_too_late())
    call.warn(words_for(problem.question.objective.id).nothing_to_gain);
  if (answer.verdict == Verdict::NoGain)
    call.warn("no contender gains enough to be measured to <<precision>>");
  if (answer.verdict == Verdict::OutOfSamples)
    call.note("<<max_samples>> ended the sampling before <<precision>> was reached");
  if (answer.bound_lacked_memory)
    call.note("the best possible gain is not bounded, as that needs more memory");
}

}  // namespace tcim
