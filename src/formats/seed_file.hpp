#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/text_input.hpp"
#include "graph/labels.hpp"
#include "tcim/context.hpp"

namespace tcim {

// Refuses, before a graph is loaded, a seed file that is missing or unreadable. Does not consume a pipe.
void check_seed_file(const std::filesystem::path& file);

// The distinct nodes that a seed file names, in its order.
std::vector<NodeId> read_seed_file(const std::filesystem::path& file, const Labels& labels,
                                   const Callbacks& callbacks);

// The same, from input that is open.
std::vector<NodeId> read_seed_file(TextInput& input, const Labels& labels);

// A seed file that read_seed_file gives back exactly: one label on each line.
std::string seed_file_text(const std::vector<std::string>& labels);

}  // namespace tcim
