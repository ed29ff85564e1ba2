// What the seeds are for. Each objective is one file of objective/, and is chosen once for a run.
#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/text.hpp"
#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/select.hpp"

namespace tcim {

class Question;

// How the samples that count are divided, in nodes or in value.
struct SampleTotals {
  double won;           // The own seeds and the new ones win this much.
  double unwon_before;  // The own seeds alone leave this much.
  double unwon;         // The own seeds and the new ones leave this much.
};

// A selection measures its gain until the standard error is under this share of it.
inline constexpr double kGainPrecision = 0.01;

// Fields of the JSON.
using NamedAmounts = std::vector<std::pair<std::string, double>>;

class ObjectiveRule {
 public:
  struct Traits {
    Objective id;
    std::string_view name;      // The value of the option.
    bool counts_with_rival;     // Whether a sample counts if the rival reaches its root.
    bool counts_without_rival;  // Whether it counts if the rival does not.
  };

  // How reports speak of the objective.
  struct Words {
    std::string_view versus;           // As in "5 seeds against the rival's 3".
    std::string_view verb;             // As in "these seeds win".
    std::string_view verb_beyond_own;  // The same where there are own seeds.
    std::string_view total;            // The heading of the running total.
    std::string_view total_in_value;   // The same where nodes have values.
    std::string_view gain;             // The heading of an evaluation's gain.
    std::string_view nothing_to_gain;  // A whole sentence.
  };

  ObjectiveRule(Traits own, Words own_words) : traits(own), words(own_words) {}
  virtual ~ObjectiveRule() = default;

  bool counts(bool rival_reaches) const {
    return rival_reaches ? traits.counts_with_rival : traits.counts_without_rival;
  }
  bool counts_every_sample() const { return counts(true) && counts(false); }

  // False if the answer is known without any sample. All ranks call it together.
  virtual bool needs_samples(const Call& call, const GraphData& graph, const Question& question) const = 0;

  // The gain, from what the seeds add to our side and take from the rival's.
  template <class Amount>
  Amount gain(Amount added, Amount taken) const {
    // A root that we take from the rival counts if its sample does. Any other root is new ground.
    if (counts_every_sample()) return added;
    return counts(true) ? taken : added - taken;
  }

  // Fills in the fields of the selection that this objective reports.
  virtual void record(const Question& question, const SampleTotals& totals, Selection& selection) const = 0;

  virtual NamedAmounts fields_of(const Selection& selection) const = 0;
  virtual NamedAmounts fields_of(const Evaluation& /*evaluation*/) const { return {}; }

  // Any further lines for an evaluation's text.
  virtual std::string remark_on(const Evaluation& /*evaluation*/, std::string_view /*unit*/) const {
    return {};
  }
  // One line on what the seeds achieve, on a graph of so many nodes.
  virtual std::string summary(const Selection& selection, const SelectOptions& options,
                              std::uint64_t nodes) const = 0;

  const Traits traits;
  const Words words;

 protected:
  // Another amount from the samples behind the gain. An error grows about as the root of its amount.
  static std::string beside_gain(double amount, const Selection& selection) {
    const double times = selection.gain > 0 ? std::max(1.0, amount / selection.gain) : 1;
    return rounded_by(amount, selection.gain_standard_error * std::sqrt(times));
  }
};

// Returns null for a number that is no value of the enumeration.
const ObjectiveRule* find_objective(Objective objective);

}  // namespace tcim
