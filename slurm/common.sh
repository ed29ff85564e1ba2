# shellcheck shell=bash
# Sourced by every batch script.

scripts=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=slurm/site.sh
source "${TCIM_SITE:-$scripts/site.sh}"
set -euo pipefail

for program in "$scripts/../build/tcim" "$scripts/../../../bin/tcim"; do
  [[ -n ${TCIM:-} || ! -x $program ]] || TCIM=$program
done
TCIM=${TCIM:-tcim}
read -ra launcher <<<"$TCIM_LAUNCHER"

usage() {
  echo "usage: sbatch $*" >&2
  exit 2
}

# algorithm_of JOB.toml [OPTIONS...]: the last one named, if any.
algorithm_of() {
  {
    sed -nE 's/^\s*algorithm\s*=\s*.([a-z+-]+).*/\1/Ip' "$1" && echo
    printf '%s\n' "${@:2}" | sed -nE 's/^--algorithm=//p; /^--algorithm$/{n;p}'
  } | sed '/^$/d' | tail -n 1
}

# select_until_done CHECKPOINT JOB.toml [OPTIONS...]
# Runs the job, and requeues it if a signal stops it. Baselines cannot save, so they get no CHECKPOINT.
select_until_done() {
  local saving=(--checkpoint "$1") status=0 algorithm
  algorithm=$(algorithm_of "${@:2}")
  [[ -n $1 && ! $algorithm =~ ^(greedy-mc|celf|celf\+\+|single-discount)$ ]] || saving=()
  "${launcher[@]}" "$TCIM" select --config "$2" "${saving[@]}" "${@:3}" || status=$?
  # scancel makes tcim save and stop too, but that job must stay ended.
  if ((status != 75)) || [[ $(job_field JobState) != RUNNING ]]; then exit "$status"; fi
  if ((${SLURM_RESTART_COUNT:-0} >= ${TCIM_MOST_RESTARTS:-100})); then
    echo "Not done after ${SLURM_RESTART_COUNT:-0} restarts. Submit it again, with a longer --time." >&2
    exit 75
  fi
  echo "Saved; requeueing." >&2
  scontrol requeue "$this_job"
}

# For the last task of an array, the plain job id would stand for all its tasks.
this_job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
job_field() { scontrol show job "$this_job" | grep -oP "(?<=\b$1=)\S+"; }
