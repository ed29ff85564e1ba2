# shellcheck shell=bash
# All that a site must change. Edit it, or a copy of it, and source it before you call sbatch.

# module load gcc openmpi hdf5-parallel
# export SBATCH_PARTITION=compute
# export SBATCH_ACCOUNT=my-project

# The program; by default the one that was built or installed with these scripts.
# export TCIM=$HOME/tcim/bin/tcim

# A Python that has matplotlib, for experiments.sbatch; by default python3.
# export TCIM_PYTHON=/usr/bin/python3

# How a job step starts MPI ranks. `srun --mpi=list` shows what Slurm offers: pmix suits Open MPI, and pmi2 MPICH.
# `mpirun` works too.
export TCIM_LAUNCHER="srun --mpi=pmix"

# Jobs read this very file again.
TCIM_SITE=$(realpath "${BASH_SOURCE[0]}")
export TCIM_SITE
