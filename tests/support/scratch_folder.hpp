#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include "cluster/cluster.hpp"

namespace tcim {

// A temporary folder that these ranks share.
class ScratchFolder {
 public:
  explicit ScratchFolder(Cluster& cluster) : owns_(cluster.is_root()) {
    std::string name = std::filesystem::temp_directory_path() / "tcim-test-XXXXXX";
    if (owns_ && mkdtemp(name.data()) == nullptr) std::abort();
    cluster.broadcast(name);
    path_ = name;
  }

  ~ScratchFolder() {
    std::error_code ignored;
    if (owns_) std::filesystem::remove_all(path_, ignored);
  }

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  bool owns_;
  std::filesystem::path path_;
};

}  // namespace tcim
