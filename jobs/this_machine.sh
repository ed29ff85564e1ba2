#!/usr/bin/env bash
# Runs a command under which Open MPI's mpirun suits one machine: any user, any number of ranks, and no
# probing for networks. Not for a cluster.
#   jobs/this_machine.sh mpirun -n 2 PROGRAM...
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
# Looking for network cards and GPUs takes two fifths of a launch on a virtual machine.
export HWLOC_COMPONENTS=-linuxio HWLOC_PLUGINS_PATH=/nonexistent
# The launches of Open MPI 4 share a folder by default, and one that ends can remove it under one that starts.
export OMPI_MCA_orte_top_session_dir=${TMPDIR:-/tmp}/ompi.$UID.$$
exec "$@"
