#!/usr/bin/env bash
# mpirun for tests, which run side by side and with more ranks than cores.
# Ranks wait for one another thousands of times, and beside a busy test each wait would last a time slice.
renice -n -15 $$ &>/dev/null
exec "$(dirname "$0")/../../jobs/this_machine.sh" mpirun --bind-to none --mca mpi_yield_when_idle 1 \
  --mca odls_base_sigkill_timeout 0 "$@"
