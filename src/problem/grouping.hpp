#pragma once

#include "problem/question.hpp"
#include "tcim/evaluate.hpp"

namespace tcim {

// Every node's group.
struct Grouping {
  std::vector<std::string> names;  // In rising order. The first is empty, and may have no node.
  Buffer<std::uint32_t> group_of;

  std::uint64_t checksum() const {
    Checksum sum;
    for (const std::string& name : names) sum.add_number(name.size()).add_array(name);
    return sum.add_array(group_of).value();
  }

  // A row for each group, with its name, size and value.
  std::vector<GroupScore> rows(const Question& question) const {
    std::vector<GroupScore> all(names.size());
    for (std::size_t group = 0; group < all.size(); ++group) all[group].name = names[group];
    for (NodeId node = 0; node < group_of.size(); ++node) {
      ++all[group_of[node]].size;
      all[group_of[node]].value += question.value_of({&node, 1});
    }
    return all;
  }
};

}  // namespace tcim
