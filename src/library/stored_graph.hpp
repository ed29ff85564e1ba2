#pragma once

#include <filesystem>

#include "storage/graph_file.hpp"

namespace tcim {

// An open file in tcim's own format, with the changes that the read options ask for.
class StoredGraph {
 public:
  // Returns nothing for another format. Refuses options that need more than the file holds.
  static std::optional<StoredGraph> open(const std::filesystem::path& file, const ReadOptions& options);

  // Whether its edges or their order change, so that it must be built anew.
  bool needs_rebuilding = false;

  // Checks the file and streams it to this process, with the options applied. It must not need rebuilding.
  GraphStreams checked_streams(const Call& call) const;

  // All ranks call it together. Only rank 0 has opened the file; the others call it on an empty object.
  GraphData load(const Call& call, const std::filesystem::path& file, const ReadOptions& options);

 private:
  bool is_unchanged() const;
  GraphStreams streams(const std::shared_ptr<const Hdf5Reader>& reader) const;
  void note_how_it_was_read(const Call& call) const;

  std::filesystem::path file_;  // absolute
  std::string name_;
  std::shared_ptr<const Hdf5Reader> reader_;
  GraphHeader header_;
  GraphShape shape_;  // with the options applied
  std::string rule_;  // likewise
};

bool is_hdf5(const std::filesystem::path& file, const ReadOptions& options);

}  // namespace tcim
