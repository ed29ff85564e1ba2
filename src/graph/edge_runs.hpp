#pragma once

#include "base/scratch_file.hpp"
#include "graph/raw_graph.hpp"

namespace tcim {

// Some of the edges of RawEdges.
struct EdgeRun {
  std::span<const RawEdge> ends;
  std::span<const double> values;   // or empty
  std::span<const double> lengths;  // likewise
};

// A list of edges that may lie in a scratch file, except for the tail `last`. It is read back in short runs.
class EdgeRuns {
 public:
  explicit EdgeRuns(std::shared_ptr<ScratchFile> file) : file_(std::move(file)) {}

  RawEdges last;

  // Moves `edges` to the file. Values that only some of them have are of no use, and are dropped.
  void spill(RawEdges& edges);

  std::uint64_t size() const { return spilled_ + last.ends.size(); }
  std::size_t runs() const { return stored_.size() + runs_in(last); }

  // The result is valid until the next call.
  EdgeRun run(std::size_t number);

  // Moves them all to the end of `edges`.
  void move_to(RawEdges& edges);

  struct Repeats {
    std::uint64_t edges = 0;
    std::uint64_t loops = 0;
  };

  // Brings the list into memory without the edges that repeat another in its ends, value and length. It
  // never holds much more than twice what is left.
  Repeats drop_repeats(ProgressTicker& ticker);

 private:
  static constexpr std::size_t kRunEdges = std::size_t{1} << 17;

  struct Stored {
    std::uint64_t place;
    std::size_t edges;
    std::size_t values;
    std::size_t lengths;
  };

  static std::size_t runs_in(const RawEdges& edges) {
    return (edges.ends.size() + kRunEdges - 1) / kRunEdges;
  }
  static EdgeRun run_of(const RawEdges& edges, std::size_t number);
  void append(const Stored& run, RawEdges& edges) const;

  std::shared_ptr<ScratchFile> file_;
  std::vector<Stored> stored_;
  std::uint64_t spilled_ = 0;
  RawEdges room_;
};

}  // namespace tcim
