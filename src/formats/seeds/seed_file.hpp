#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/bytes/text_input.hpp"
#include "graph/labels.hpp"
#include "tcim/context.hpp"

namespace tcim {

struct SeedFile {
  Buffer<NodeId> nodes;    // distinct, in the file's order
  Buffer<double> chances;  // beside them, if they were wanted and the file has any
  std::string json;        // the whole text, if it is JSON that states the parameters of a job
};

// How a list is read.
struct SeedColumns {
  std::string nodes = {};  // A name, a number from 1, or empty. A list that is no table has no use for it.
  bool takes_chances = false;  // Whether a column of chances counts, as it does for the rival.
};

SeedFile read_seed_file(const std::filesystem::path& file, const Labels& labels, const Callbacks& callbacks,
                        const SeedColumns& columns = {});

// The text of a seed file that is a JSON object; otherwise nothing. It needs no graph.
std::string json_in_seed_file(const std::filesystem::path& file);

// The same as read_seed_file, from input that is open.
SeedFile read_seed_file(TextInput& input, const Labels& labels, const SeedColumns& columns = {});

}  // namespace tcim
