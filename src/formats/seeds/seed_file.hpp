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

// The `node_column` is a name, a number from 1, or empty. A list that is no table has no use for it.
SeedFile read_seed_file(const std::filesystem::path& file, const Labels& labels, const Callbacks& callbacks,
                        const std::string& node_column = {});

// The same, from input that is open.
SeedFile read_seed_file(TextInput& input, const Labels& labels, const std::string& node_column = {});

}  // namespace tcim
