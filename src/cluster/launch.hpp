#pragma once

#include <memory>
#include <string>

#include "cluster/cluster.hpp"

namespace tcim {

// MPI for the life of a program. Starting MPI takes a good part of a second, so a process that no launcher
// started does without.
class Launch {
 public:
  Launch();
  Launch(const Launch&) = delete;
  Launch& operator=(const Launch&) = delete;
  ~Launch();

  const std::shared_ptr<Cluster>& cluster() const { return cluster_; }

  // Refuses a launcher that started several copies which do not know of each other.
  void check() const;

  // Whether this process prints: rank 0, or the first of such lone copies.
  bool speaks() const;

 private:
  bool uses_mpi_;
  std::shared_ptr<Cluster> cluster_;
};

// Such as "Open MPI v4.1.4".
std::string mpi_version();

}  // namespace tcim
