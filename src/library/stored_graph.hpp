#pragma once

#include <filesystem>

#include "storage/graph_file.hpp"

namespace tcim {

// A file in tcim's own format, and what the options ask of it beyond what it is.
class StoredGraph {
 public:
  // Nothing for another format. Refuses options that need more than the file holds.
  static std::optional<StoredGraph> open(const std::filesystem::path& file, const ReadOptions& options);

  // Whether its edges or their order change, so that it must be built anew.
  bool needs_rebuilding = false;

  // With the options applied, for this process alone. Not for one that needs rebuilding.
  GraphStreams checked_streams(const Call& call) const;

  // On all ranks. Only rank 0 has opened it; the others call this on an empty one.
  GraphData load(const Call& call, const std::filesystem::path& file, const ReadOptions& options);

 private:
  bool is_unchanged() const;
  GraphStreams streams() const;
  void note_how_it_was_read(const Call& call) const;

  std::filesystem::path file_;  // absolute
  std::string name_;
  GraphHeader header_;
  GraphShape shape_;  // with the options applied
  std::string rule_;  // likewise
};

bool is_hdf5(const std::filesystem::path& file, const ReadOptions& options);

}  // namespace tcim
