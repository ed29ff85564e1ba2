#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/seeds/seed_json.hpp"
#include "graph/labels.hpp"
#include "tcim/context.hpp"

namespace tcim {

// Refuses, before a graph is loaded, a seed file that is missing or unreadable. Does not consume a pipe.
void check_seed_file(const std::filesystem::path& file);

struct SeedFile {
  std::vector<NodeId> nodes;  // distinct, in the file's order
  std::optional<PickedFor> picked_for;
};

SeedFile read_seed_file(const std::filesystem::path& file, const Labels& labels, const Callbacks& callbacks);

// The same, from input that is open.
SeedFile read_seed_file(TextInput& input, const Labels& labels);

// A seed file that read_seed_file gives back exactly: one label on each line.
std::string seed_file_text(const std::vector<std::string>& labels);

}  // namespace tcim
