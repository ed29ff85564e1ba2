#!/usr/bin/env bash
# As select.sbatch, with one rank for each GPU.
#   sbatch --ntasks 4 --time 4:00:00 gpu.sbatch JOB.toml [OPTIONS...]
#SBATCH --job-name=tcim
#SBATCH --gpus-per-task=1
#SBATCH --cpus-per-task=8
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# Slurm runs a copy of this script, so it is asked where the original lies.
submitted=$(squeue -h -j "${SLURM_JOB_ID:?submit this script with sbatch}" -o %o | head -n 1)
exec bash "$(dirname "${submitted%%.sbatch*}")/select.sbatch" "$@" --device gpu
