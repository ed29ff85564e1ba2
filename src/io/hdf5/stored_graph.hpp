#pragma once

#include <filesystem>

#include "graph/graph_builder.hpp"
#include "io/hdf5/graph_file.hpp"

namespace tcim {

// An open file in tcim's own format, with the changes that the read options ask for.
class StoredGraph {
 public:
  // Returns nothing for another format. Refuses options that need more than the file holds.
  static std::optional<StoredGraph> open(const std::filesystem::path& file, const ReadOptions& options);

  // The same, but it also returns nothing if the options change the edges or their order, so that the graph
  // needs rebuilding.
  static std::optional<StoredGraph> open_if_ready(const std::filesystem::path& file,
                                                  const ReadOptions& options);

  // Checks the file and streams it to this process, with the options applied. It must not need rebuilding.
  GraphStreams checked_streams(const Call& call) const;

  // For one that needs rebuilding. It checks the file, and holds only the labels.
  void give_edges(const Call& call, GraphBuilder& builder) const;

  // All ranks call it together, if it needs no rebuilding. Only rank 0 has opened the file; the others call
  // it on an empty object.
  GraphData load(const Call& call, const std::filesystem::path& file, Placement placement);

 private:
  bool is_unchanged() const;
  GraphStreams streams(const std::shared_ptr<const Hdf5Reader>& reader) const;
  void note_how_it_was_read(const Call& call) const;

  std::filesystem::path file_;  // absolute
  bool needs_rebuilding_ = false;
  std::string name_;
  std::shared_ptr<const Hdf5Reader> reader_;
  GraphHeader header_;
  GraphShape shape_;  // with the options applied
  std::string rule_;  // likewise
};

bool is_hdf5(const std::filesystem::path& file, const ReadOptions& options);

}  // namespace tcim
