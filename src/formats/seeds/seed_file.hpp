#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/seeds/seed_json.hpp"
#include "graph/labels.hpp"
#include "tcim/context.hpp"

namespace tcim {

struct SeedFile {
  std::vector<NodeId> nodes;  // distinct, in the file's order
  std::string json;           // As in JsonSeeds.
};

SeedFile read_seed_file(const std::filesystem::path& file, const Labels& labels, const Callbacks& callbacks);

// The same, from input that is open.
SeedFile read_seed_file(TextInput& input, const Labels& labels);

}  // namespace tcim
