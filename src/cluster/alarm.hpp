#pragma once

#include <mpi.h>

#include <vector>

namespace tcim {

// Tells ranks that are deep in work of their own to come to the roll call, where a failure waits for them.
// Each rank passes the alarm to those 1, 2, 4, ... places on, so that none sends or gets more than log P.
class Alarm {
 public:
  explicit Alarm(MPI_Comm communicator) : communicator_(communicator) {}

  bool is_heard() const;

  // Does nothing the second time.
  void sound();

  // After a roll call that showed a failure, on every rank: leaves no message under way.
  void reset();

 private:
  // The ranks that many places on, or for a negative `direction` back.
  std::vector<int> neighbours(int direction) const;

  MPI_Comm communicator_;
  std::vector<MPI_Request> sent_;
};

}  // namespace tcim
