#include "cluster/alarm.hpp"

#include "cluster/communicators.hpp"

namespace tcim {

bool Alarm::is_heard() const {
  int heard = 0;
  MPI_Iprobe(MPI_ANY_SOURCE, kAlarmTag, communicator_, &heard, MPI_STATUS_IGNORE);
  return heard != 0;
}

void Alarm::sound() {
  if (!sent_.empty()) return;
  for (const int rank : neighbours(1)) {
    MPI_Isend(nullptr, 0, MPI_BYTE, rank, kAlarmTag, communicator_, &sent_.emplace_back());
  }
}

void Alarm::reset() {
  sound();
  for (const int rank : neighbours(-1)) {
    MPI_Recv(nullptr, 0, MPI_BYTE, rank, kAlarmTag, communicator_, MPI_STATUS_IGNORE);
  }
  MPI_Waitall(static_cast<int>(sent_.size()), sent_.data(), MPI_STATUSES_IGNORE);
  sent_.clear();
}

std::vector<int> Alarm::neighbours(int direction) const {
  int rank = 0;
  int ranks = 1;
  MPI_Comm_rank(communicator_, &rank);
  MPI_Comm_size(communicator_, &ranks);
  std::vector<int> found;
  for (int step = 1; step < ranks; step *= 2) found.push_back((rank + ranks + direction * step) % ranks);
  return found;
}

}  // namespace tcim
