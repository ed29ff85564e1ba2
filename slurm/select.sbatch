#!/usr/bin/env bash
# Runs a job file. Two minutes before the time limit it saves and requeues itself, until it is done.
#   sbatch --ntasks 4 --cpus-per-task 16 --time 4:00:00 select.sbatch JOB.toml [OPTIONS...]
# Unless the job file names a checkpoint, it is JOB.checkpoint.
#SBATCH --job-name=tcim
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# Slurm runs a copy of this script, so it is asked where the original lies.
submitted=$(squeue -h -j "${SLURM_JOB_ID:?submit this script with sbatch}" -o %o | head -n 1)
# shellcheck source=slurm/common.sh
source "$(dirname "${submitted%%.sbatch*}")/common.sh" || exit 2

[[ -f ${1:-} ]] || usage "select.sbatch JOB.toml [OPTIONS...]; there is no job file '${1:-}'"
checkpoint=${1%.toml}.checkpoint
if grep -qE '^\s*checkpoint\s*=' "$1"; then checkpoint=; fi
select_until_done "$checkpoint" "$@"
