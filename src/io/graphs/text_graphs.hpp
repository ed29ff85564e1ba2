// Graphs in any text format, however packed and encoded.
#pragma once

#include "graph/graph_builder.hpp"
#include "graph/graph_streams.hpp"
#include "io/bytes/text_input.hpp"
#include "io/bytes/words.hpp"

namespace tcim {

// A table whose header starts so is one that `learn` wrote. Its labels count as they stand, but for a '
// before those that need one.
inline constexpr std::array<std::string_view, 4> kLearnedColumns{"source", "target", "probability", "trials"};

inline bool needs_apostrophe(std::string_view label) {
  return looks_like_formula(label.substr(std::min(label.find_first_not_of('\''), label.size())));
}

// Whether it is a folder in the TIM/IMM layout, or one of parts.
bool holds_a_graph(const std::filesystem::path& folder);

// Reads the edges into `builder`. `file` may be such a folder, or "-" for standard input. The options must
// have been checked.
void read_text_graph(const std::filesystem::path& file, const ReadOptions& options,
                     const Callbacks& callbacks, GraphBuilder& builder);

void read_text_graph(TextInput& input, const ReadOptions& options, GraphBuilder& builder);

// An edge list that several ranks read at once. Each reads the first lines of the input, so that all infer
// the same layout, and then its share of the rest.
//
// A rank cannot know its line numbers, nor whether its share begins inside a quote. So on any doubt this
// throws InputError, and the caller has one rank read everything again, which gives the exact error.
struct ReadingShare {
  int rank;
  int ranks;
  // A collective, called with this rank's number of rows and the input's size. Returns the rows of all ranks.
  std::function<std::uint64_t(std::uint64_t rows, std::uint64_t bytes)> combine;
  std::uint64_t head_lines = 0;  // the first lines, whose edges only rank 0 keeps
  std::uint64_t bytes = 0;
};

// Whether the input is a large regular file or a folder of parts, and there are several ranks.
bool is_worth_sharing(const std::filesystem::path& file, int ranks);

void read_share(const std::filesystem::path& file, const ReadOptions& options, const Callbacks& callbacks,
                ReadingShare share, GraphBuilder& builder);

[[noreturn]] inline void refuse_to_share() { refuse("the ranks cannot share this input"); }

// An `n m` line, then `source target` by node id for each edge; whole or not at all. Refuses a graph
// that would not read back the same: one with other labels than its ids, or probabilities of its own.
void write_edge_list(const GraphStreams& graph, const std::filesystem::path& file, const Readers& readers,
                     const Callbacks& callbacks);

}  // namespace tcim
