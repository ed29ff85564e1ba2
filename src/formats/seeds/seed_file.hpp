#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/bytes/text_input.hpp"
#include "graph/labels.hpp"
#include "tcim/context.hpp"

namespace tcim {

struct SeedFile {
  Buffer<NodeId> nodes;  // distinct, in the file's order
  std::string json;      // the whole text, if it is JSON that states the parameters of a job
};

SeedFile read_seed_file(const std::filesystem::path& file, const Labels& labels, const Callbacks& callbacks);

// The same, from input that is open.
SeedFile read_seed_file(TextInput& input, const Labels& labels);

}  // namespace tcim
