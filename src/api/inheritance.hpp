// Seeds that come in the result of a `select` are scored on the question that they were picked for.
#pragma once

#include "api/options/option.hpp"
#include "io/graph_state.hpp"

namespace tcim {

struct EarlierResult {
  std::string name;  // What a message calls it.
  std::string json;  // Any other JSON than that of a `select` is ignored.
};

// Gives each Inherited option that has no value yet the one in the `results`. Reading options come only from
// those that read the file with this mark. Refuses a value that is only a checksum, or that they disagree on.
void inherit(const Call& call, std::span<const EarlierResult> results, const std::string& file_mark,
             OptionTable& options);

// Scoring seeds on another graph may be meant, but more often a reading option was forgotten.
void warn_of_another_graph(const Call& call, const EarlierResult& result, const GraphState& graph);

// A checksum of the file's size and start, or of a folder's listing. Unlike a path, it survives a move and
// gives nothing away. It is empty for a pipe.
std::string mark_of(const std::filesystem::path& file);

// The command that wrote this file as its JSON, or nothing.
std::string command_that_wrote(const std::filesystem::path& file);

}  // namespace tcim
