#include "problem/question.hpp"

namespace tcim {
namespace {

std::vector<NodeId> in_order(std::vector<NodeId> nodes) {
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

std::optional<RankedBits> pickable_nodes(const Rival& rival, std::span<const NodeId> own,
                                         const std::optional<NodeNumbers>& costs,
                                         const Extensions& extensions) {
  if (own.empty() && !extensions.candidates && extensions.excluded.empty() && !costs && !rival.chances())
    return std::nullopt;
  std::vector<NodeId> taken = extensions.excluded;
  taken.insert(taken.end(), own.begin(), own.end());
  const NodeSet barred(rival.graph_nodes(), taken);
  return RankedBits(rival.graph_nodes(), [&](const auto& add) {
    const auto offer = [&](NodeId node) {
      if (!rival.contains(node) && !barred.contains(node) && (!costs || costs->of(node) > 0)) add(node);
    };
    if (extensions.candidates) return void(std::ranges::for_each(*extensions.candidates, offer));
    for (NodeId node = 0; node < rival.graph_nodes(); ++node) offer(node);
  });
}

QuestionIdentity identity_of(const Question& question, bool limits_candidates) {
  Checksum pickable;
  if (limits_candidates && question.pickable)
    question.pickable->for_each([&](NodeId node) { pickable.add_number(node); });
  Checksum rival;
  rival.add_array(question.rival.members());
  // The rival's own checksum has them too, so that a release that knows no chances refuses the checkpoint.
  const std::uint64_t chances = question.rival.chances() ? question.rival.chances()->checksum() : 0;
  if (chances != 0) rival.add_number(chances);
  return {rival.value(),
          question.rival.size(),
          question.rule.name(),
          {static_cast<std::uint64_t>(question.objective.id),
           question.own.empty() ? 0 : Checksum().add_array(question.own).value(),
           question.values ? question.values->checksum() : 0, question.costs ? question.costs->checksum() : 0,
           limits_candidates ? pickable.value() : 0,
           question.timing.has_deadline() ? question.timing.last + 1 : 0, question.timing.start,
           static_cast<std::uint64_t>(question.diffusion.traits.id), chances}};
}

}  // namespace

std::uint64_t QuestionIdentity::fingerprint() const {
  const std::uint64_t of_rival =
      rival_seeds == 0
          ? 0
          : Checksum().add_number(rival_checksum).add_number(rival_seeds).add_array(model).value();
  // The chances are in `of_rival` already. Leaving them out here keeps the streams of stored checkpoints.
  if (is_the_papers()) return of_rival;
  Checksum all;
  all.add_number(of_rival).add_array(std::span(terms).first(kRivalChances));
  // A later term counts only where it is set, for the same reason.
  for (std::size_t i = kRivalChances + 1; i < terms.size(); ++i) {
    if (terms[i] != 0) all.add_number(i).add_number(terms[i]);
  }
  return all.value();
}

Question::Question(Rival rival_seeds, const TieRule& tie_rule, Extensions extensions)
    : rival(std::move(rival_seeds)),
      rule(tie_rule),
      tie_detail(tie_rule.detail()),
      objective(rule_of(extensions.objective)),
      timing(extensions.timing),
      diffusion(*find_diffusion(extensions.diffusion)),
      own(in_order(extensions.own)),
      values(std::exchange(extensions.values, {})),
      costs(std::exchange(extensions.costs, {})),
      pickable(pickable_nodes(rival, own, costs, extensions)),
      identity(identity_of(*this, extensions.candidates || !extensions.excluded.empty())),
      total_value_(values ? value_of(values->nodes()) : rival.graph_nodes()),
      open_value_(total_value_ - static_cast<double>(own.size())) {
  for (const NodeId node : rival.members()) open_value_ -= rival.is_certain(node) ? 1 : 0;
  if (values) {
    // A subtraction would leave a rounding error where the answer is 0, so the open nodes are added up.
    std::vector<NodeId> open(values->nodes().begin(), values->nodes().end());
    std::erase_if(
        open, [&](NodeId node) { return rival.is_certain(node) || std::ranges::binary_search(own, node); });
    open_value_ = value_of(open);
  }
  most_to_win_ = open_value_ + (safe_own().empty() ? value_of(own) : 0);
}

Extensions Question::common_extensions() const {
  return {.objective = objective.id, .own = own, .timing = timing, .diffusion = diffusion.traits.id};
}

Question Question::for_scoring(Objective goal) const {
  Extensions extensions = common_extensions();
  extensions.objective = goal;
  if (values) extensions.values = values->copy();
  return {rival.copy(), rule, std::move(extensions)};
}

Question Question::with_values(const NodeNumbers& other) const {
  Extensions extensions = common_extensions();
  extensions.values = other.copy();
  if (costs) extensions.costs = costs->copy();
  if (pickable && identity.terms[QuestionIdentity::kCandidates] != 0)
    pickable->for_each([&list = extensions.candidates.emplace()](NodeId node) { list.push_back(node); });
  return {rival.copy(), rule, std::move(extensions)};
}

const RootDraw& Question::root_draw() const {
  const std::lock_guard lock(roots_->mutex);
  if (roots_->draw) return *roots_->draw;
  return roots_->draw.emplace(rival.graph_nodes(), values ? &*values : nullptr, total_value_);
}

double Question::rival_value() const {
  double sum = 0;
  for (const NodeId node : rival.members()) sum += rival.chance_of(node) * value_of({&node, 1});
  return sum;
}

double Question::value_of(std::span<const NodeId> nodes) const {
  return std::accumulate(nodes.begin(), nodes.end(), 0.0,
                         [&](double sum, NodeId node) { return sum + (values ? values->of(node) : 1); });
}

}  // namespace tcim
