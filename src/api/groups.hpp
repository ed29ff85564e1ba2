// From a command's groups to each node's, with what is wrong or doubtful about them.
#pragma once

#include <map>

#include "api/labels.hpp"
#include "io/bytes/words.hpp"
#include "problem/problem.hpp"

namespace tcim {

inline std::optional<Grouping> grouping_of(const Call& call, const GraphState& graph,
                                           const std::optional<NodeGroups>& groups) {
  if (!groups) return std::nullopt;
  Grouping grouping = grouping_in(graph, *groups);
  std::map<std::string, std::string_view> seen;
  for (const std::string& name : grouping.names) {
    if (const auto [earlier, is_new] = seen.emplace(folded(name), name); !is_new) {
      call.warn(fmt::format("<<groups>> has both '{}' and '{}'; if they are one group, spell them alike",
                            earlier->second, name));
      break;
    }
  }
  return grouping;
}

// Refuses groups that can have no shares, or too many if each is to meet one.
inline void check_groups(const Problem& problem, const Grouping& grouping, bool must_meet) {
  constexpr std::size_t kMostGroups = 256;
  const std::vector<GroupScore> all = grouping.rows(problem.question);
  const std::span<const GroupScore> named = std::span(all).subspan(1);
  if (must_meet && named.size() > kMostGroups)
    refuse(
        "<<groups>> has {}, and <<min_share>> allows {}; merge some, or name another column with "
        "<<group_column>>",
        counted(named.size(), "group"), kMostGroups);
  if (std::ranges::count(named, 0.0, &GroupScore::value) == std::ssize(named))
    refuse("<<groups>> puts no node that has a value in a group, so there are no shares; list some");
  const auto worthless = std::ranges::find(named, 0.0, &GroupScore::value);
  if (worthless == named.end()) return;
  const std::string cause = fmt::format("the group '{}' is worth nothing by <<values>>, so it has no share",
                                        excerpt(worthless->name));
  if (must_meet) refuse("{}; leave its nodes out of <<groups>>, or give them a value", cause);
  problem.call.note(cause);
}

}  // namespace tcim
