#!/usr/bin/env bash
# Runs a job file once for each value of one option, as an array with a task for each value, from 0.
#   sbatch --array 0-2 --ntasks 16 sweep.sbatch JOB.toml -k 10 20 50
# Each task requeues itself as select.sbatch does, and leaves JOB.sweep/k-10.json and so on.
#SBATCH --job-name=tcim-sweep
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# Slurm runs a copy of this script, so it is asked where the original lies.
submitted=$(squeue -h -j "${SLURM_JOB_ID:?submit this script with sbatch}" -o %o | head -n 1)
# shellcheck source=slurm/common.sh
source "$(dirname "${submitted%%.sbatch*}")/common.sh" || exit 2

values=("${@:3}")
value=${values[${SLURM_ARRAY_TASK_ID:-$#}]:-}
form="--array 0-LAST sweep.sbatch JOB.toml OPTION VALUE..."
[[ -f ${1:-} ]] || usage "$form; there is no job file '${1:-}'"
[[ -n $value ]] || usage "$form, with a task for each value"
((SLURM_ARRAY_TASK_COUNT >= ${#values[@]})) ||
  echo "Some values are not run: the array has too few tasks. For all, pass --array 0-$((${#values[@]} - 1))." >&2
name=${2#-}
result=${1%.toml}.sweep/${name#-}-${value//\//_}
mkdir -p "$(dirname "$result")"
select_until_done "$result.checkpoint" "$1" "$2" "$value" --output "$result.json" --seeds-out "$result.seeds.txt" \
  --gains-out "$result.gains.csv"
