#!/usr/bin/env bash
# mpirun for tests, which run side by side and with more ranks than cores.
exec "$(dirname "$0")/../../jobs/this_machine.sh" mpirun --bind-to none --mca mpi_yield_when_idle 1 \
  --mca odls_base_sigkill_timeout 0 "$@"
