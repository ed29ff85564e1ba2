#!/usr/bin/env bash
# mpirun for tests: any user, any number of ranks, loopback only.
exec mpirun --allow-run-as-root --oversubscribe --bind-to none --mca mpi_yield_when_idle 1 --mca pml ob1 \
  --mca btl self,vader --mca oob_tcp_if_include lo --mca odls_base_sigkill_timeout 0 "$@"
