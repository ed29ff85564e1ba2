// An edge list that several ranks read at once. Each reads the head of the whole, so that all work out the
// same layout, and then a share of the rest.
//
// A rank cannot know its line numbers, nor whether its share begins inside a quote. So this is only a
// shortcut: where anything is amiss it throws InputError, and one rank reads all again and says exactly what
// is wrong.
#pragma once

#include <filesystem>
#include <functional>

#include "graph/graph_builder.hpp"

namespace tcim {

struct ReadingShare {
  int rank;
  int ranks;
  // Is told this rank's rows and the size of the input, once they are read. Returns the rows of all ranks.
  std::function<std::uint64_t(std::uint64_t rows, std::uint64_t bytes)> meet;
  std::uint64_t head_lines = 0;  // are rank 0's
  std::uint64_t bytes = 0;
};

// A large regular file, or a folder of parts.
bool is_worth_sharing(const std::filesystem::path& file, int ranks);

void read_share(const std::filesystem::path& file, const ReadOptions& options, const Callbacks& callbacks,
                ReadingShare share, GraphBuilder& builder);

[[noreturn]] inline void refuse_to_share() { refuse("the ranks cannot share this input"); }

}  // namespace tcim
