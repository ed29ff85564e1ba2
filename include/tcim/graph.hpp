#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tcim/context.hpp"

namespace tcim {

/// What a repeated edge means.
enum class Repeats {
  Merge,        ///< It is one edge.
  Independent,  ///< Each repeat is a chance of its own.
};

/// How edges become a graph. Each field is the command-line option of the same name.
struct ReadOptions {
  std::optional<bool> directed;      ///< Overrides what the input declares.
  std::string probability = "auto";  ///< A rule's name, or one number for every edge.
  std::optional<Repeats> repeats;    ///< By default `Merge`, or what a stored graph was converted with.
  std::string format = "auto";       ///< Overrides the detected file format.
  std::optional<bool> header;        ///< Whether the first row of an edge list is a header.
  std::vector<std::string> columns;  ///< Source, target and optional value, by name or number from 1.
};

/// An immutable graph, held once per machine. Copies are cheap and share it.
class TCIM_API Graph {
 public:
  /// Reads a file in any supported format.
  static Graph read(const std::filesystem::path& file, const ReadOptions& options = {},
                    const Context& context = {});

  /// Builds from rank 0's arrays. Labels are the ids in decimal; `probabilities` may be empty.
  static Graph from_edges(std::span<const std::uint64_t> sources, std::span<const std::uint64_t> targets,
                          std::span<const double> probabilities = {}, const ReadOptions& options = {},
                          const Context& context = {});

  /// The number of nodes.
  std::uint64_t nodes() const;

  /// The number of directed edges, after merging repeats and dropping self-loops.
  std::uint64_t edges() const;

 private:
  friend struct GraphState;
  explicit Graph(std::shared_ptr<const struct GraphState> state);
  std::shared_ptr<const struct GraphState> state_;
};

}  // namespace tcim
