#include "formats/seed_file.hpp"

#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "base/text.hpp"

namespace tcim {

void check_seed_file(const std::filesystem::path& file) {
  if (access(file.c_str(), R_OK) != 0) refuse("cannot read {}: {}", file.string(), system_reason());
}

std::vector<NodeId> read_seed_file(const std::filesystem::path& file, const Labels& labels,
                                   const Callbacks&) {
  check_seed_file(file);
  std::ifstream input(file);
  std::vector<NodeId> nodes;
  for (std::string label; input >> label;) {
    const std::optional<NodeId> node = labels.find(label);
    if (!node) refuse("{}: '{}' is not a node of the graph", file.string(), label);
    if (std::find(nodes.begin(), nodes.end(), *node) == nodes.end()) nodes.push_back(*node);
  }
  return nodes;
}

std::string seed_file_text(const std::vector<std::string>& labels) {
  std::string text;
  for (const std::string& label : labels) text += label + '\n';
  return text;
}

}  // namespace tcim
