#!/usr/bin/env bash
# Runs the paper's experiments on a folder of graphs, each run on all the ranks of the allocation.
#   sbatch --ntasks 16 --time 1:00:00 experiments.sbatch GRAPHS [OPTIONS...]
# The options are those of experiments.py. Finished runs are kept, so a job that is submitted again carries on.
#SBATCH --job-name=tcim-experiments
#SBATCH --requeue
#SBATCH --open-mode=append

# Slurm runs a copy of this script, so it is asked where the original lies.
submitted=$(squeue -h -j "${SLURM_JOB_ID:?submit this script with sbatch}" -o %o | head -n 1)
# shellcheck source=slurm/common.sh
source "$(dirname "${submitted%%.sbatch*}")/common.sh" || exit 2

[[ -d ${1:-} ]] || usage "experiments.sbatch GRAPHS [OPTIONS...]; there is no folder '${1:-}'"
"${TCIM_PYTHON:-python3}" -B "$scripts/../jobs/experiments.py" --tcim "$TCIM" --launcher "$TCIM_LAUNCHER" "$@"
