#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tcim/context.hpp"
#include "tcim/question.hpp"
#include "tcim/report.hpp"

namespace tcim {

/// What a repeated edge means.
enum class Repeats {
  Merge,        ///< It is one edge.
  Independent,  ///< Each repeat is a chance of its own.
};

/// How the machines of a job hold a graph. The seeds are the same either way.
enum class Placement {
  Auto,         ///< Replicated where that leaves room for samples.
  Replicated,   ///< Each holds all of it, which is fastest.
  Partitioned,  ///< Each holds the in-edges of a range of nodes.
};

/// How edges become a graph. Each field is the command-line option of the same name.
struct ReadOptions {
  std::optional<bool> directed;      ///< Overrides what the input declares.
  std::string probability = "auto";  ///< A rule's name, or one number for every edge.
  std::optional<Repeats> repeats;    ///< By default `Merge`, or what a stored graph was converted with.
  std::string format = "auto";       ///< Overrides the detected file format.
  std::optional<bool> header;        ///< Whether the first row of an edge list is a header.
  std::vector<std::string> columns;  ///< Source, target and optional value, by name or number from 1.
  std::optional<std::uint64_t> memory = {};  ///< The most bytes that one machine may use.
  bool reverse = false;                      ///< Turns every edge around.
  /// The column, attribute or dataset with each edge's length. "none" ignores those of a stored graph.
  std::string lengths = {};
  Placement placement = Placement::Auto;      ///< How the machines hold it.
  std::optional<std::uint64_t> threads = {};  ///< For each rank; by default its share of the cores.
  /// Of the graph's file and of the lists and tables that are read with it, by its name in iconv. By default
  /// UTF-8.
  std::string encoding = {};
  std::vector<std::string> missing = {};  ///< The words that stand for a missing end of an edge, or "none".
  std::filesystem::path nodes = {};       ///< A list or table of further nodes, such as those with no edge.
  std::string labels = "names";           ///< Or "ids", for a file whose nodes have both.
};

/// A graph as arrays with one entry for each edge.
struct EdgeArrays {
  std::span<const std::uint64_t> sources;      ///< Where each edge starts.
  std::span<const std::uint64_t> targets;      ///< Where it ends.
  std::span<const double> probabilities = {};  ///< May be empty.
  /// Every node's label, also of one with no edge; the ends are then places in this list. If it is empty,
  /// the labels are the ends in decimal.
  std::span<const std::string> labels = {};
  std::span<const double> lengths = {};  ///< How long each edge takes to cross; may be empty.
  /// In place of `probabilities`: numbers that are taken as a file's would be, so perhaps as weights. NaN is
  /// none.
  std::span<const double> values = {};
};

/// A random graph whose degrees follow a power law. Each field is the command-line option of the same name.
struct GenerateOptions {
  std::uint64_t nodes = 0;                    ///< How many nodes.
  std::uint64_t edges = 0;                    ///< About how many edges.
  double exponent = 2.3;                      ///< Of the power law.
  std::uint64_t seed = 1;                     ///< The random seed.
  std::optional<std::uint64_t> memory = {};   ///< The most bytes that one machine may use.
  std::optional<std::uint64_t> threads = {};  ///< By default rank 0's share of the cores.
};

/// How a graph is stored. Each field is the command-line option of the same name.
struct SaveOptions {
  std::optional<std::uint64_t> partitions = {};  ///< HDF5: by default one per million edges.
  /// A folder for what does not fit in memory; by default that of the file.
  std::filesystem::path scratch = {};
};

/// An immutable graph, held once per machine or once in all. Copies are cheap and share it.
class TCIM_API Graph {
 public:
  /// Reads a file in any supported format.
  static Graph read(const std::filesystem::path& file, const ReadOptions& options = {},
                    const Context& context = {});

  /// Builds from rank 0's arrays. Labels are the ids in decimal; `probabilities` may be empty.
  static Graph from_edges(std::span<const std::uint64_t> sources, std::span<const std::uint64_t> targets,
                          std::span<const double> probabilities = {}, const ReadOptions& options = {},
                          const Context& context = {});

  /// Builds from rank 0's arrays, which may have labels of their own.
  static Graph from_arrays(const EdgeArrays& arrays, const ReadOptions& options = {},
                           const Context& context = {});

  /// Makes a directed Chung-Lu graph.
  static Graph generate(const GenerateOptions& options, const Context& context = {});

  /// A copy whose calls use these callbacks, as in `select(graph.with_callbacks(mine), options)`.
  Graph with_callbacks(const Callbacks& callbacks) const;

  /// A copy that reads the nodes of lists and node tables from this column: a name, or a number from 1.
  Graph with_node_column(const std::string& column) const;

  /// The number of nodes.
  std::uint64_t nodes() const;

  /// The number of directed edges, after merging repeats and dropping self-loops.
  std::uint64_t edges() const;

  /// Every node's label, in label order.
  std::vector<std::string> labels() const;

  /// The distinct labels in rank 0's seed file, in its order. Each must be a node.
  std::vector<std::string> read_seeds(const std::filesystem::path& file) const;

  /// What nodes are worth, from rank 0's node table or list of labels. `column` is a name, or a number
  /// from 1.
  NodeTable read_values(const std::filesystem::path& file, const std::string& column = {}) const;

  /// What nodes cost, from rank 0's node table.
  NodeTable read_costs(const std::filesystem::path& file, const std::string& column = {}) const;

  /// Each node's chance, from rank 0's list of the rival's seeds. It is 1 unless a column of chances says
  /// otherwise.
  NodeTable read_rival(const std::filesystem::path& file) const;
  /// Each node's group, from rank 0's node table.
  NodeGroups read_groups(const std::filesystem::path& file, const std::string& column = {}) const;

  /// Degrees, probabilities and the like.
  Report describe() const;

  /// Writes HDF5 if the name ends in .h5. Otherwise an edge list, for a graph that one can hold whole.
  Report save(const std::filesystem::path& file, const SaveOptions& options = {}) const;

 private:
  friend struct GraphState;
  explicit Graph(std::shared_ptr<const struct GraphState> state);
  std::shared_ptr<const struct GraphState> state_;
};

}  // namespace tcim
