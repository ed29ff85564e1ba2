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

# Each rank needs its cores for its threads. Some releases of srun do not inherit the option, and mpirun would bind a
# rank to one core. Many sites export OMP_NUM_THREADS=1 for everyone.
if ((${SLURM_CPUS_PER_TASK:-1} > 1)); then
  export OMP_NUM_THREADS=$SLURM_CPUS_PER_TASK
  [[ ${launcher[0]} != *srun ]] || export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK
  export OMPI_MCA_hwloc_base_binding_policy=${OMPI_MCA_hwloc_base_binding_policy:-none}
  export PRTE_MCA_hwloc_default_binding_policy=${PRTE_MCA_hwloc_default_binding_policy:-none}
fi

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

# launch ARGUMENTS...: runs tcim. Slurm's warning comes to this shell, which passes it on, because the ranks of mpirun
# are no job steps and would not get it.
launch() {
  local pid='' warned='' status=0
  trap 'warned=1; [[ -z $pid ]] || kill -USR1 "$pid" 2>/dev/null || true' USR1
  "${launcher[@]}" "$TCIM" "$@" &
  pid=$!
  # A trap ends a wait early.
  while wait "$pid" && status=0 || status=$?; kill -0 "$pid" 2>/dev/null; do :; done
  ((status <= 128)) || wait "$pid" 2>/dev/null || { local late=$? && ((late == 127)) || status=$late; }
  pid=
  # A launcher that has only just started dies of the warning.
  [[ -n $warned && $status == $((128 + $(kill -l USR1))) ]] && return 75
  return "$status"
}

# select_until_done CHECKPOINT JOB.toml [OPTIONS...]
# Runs the job, and requeues it if a signal stops it. Baselines cannot save, so they get no CHECKPOINT; nor
# does a job whose OPTIONS name one.
select_until_done() {
  local saving=(--checkpoint "$1") status=0 algorithm needed=''
  algorithm=$(algorithm_of "${@:2}")
  [[ -n $1 && ${algorithm,,} =~ ^(tcim|opim|)$ && " ${*:3} " != *" --checkpoint"[\ =]* ]] || saving=()
  # Rank 0 may run on another machine, so this file is in the job's folder.
  local stop_file=.tcim-stop-$this_job.json
  [[ -w . ]] || stop_file=${TMPDIR:-/tmp}/$stop_file
  launch select --config "$2" "${saving[@]}" "${@:3}" --stop-out "$stop_file" || status=$?
  if [[ -f $stop_file ]]; then
    ((status != 0)) || status=75 # MPICH's launcher may report 0 after the warning.
    needed=$(grep -oP '"seconds_needed": \K[0-9]+' "$stop_file" || true)
    rm "$stop_file"
  fi
  # scancel makes tcim save and stop too, but that job must stay ended.
  if ((status != 75)) || [[ $(job_field JobState) != RUNNING ]]; then exit "$status"; fi
  if [[ -n $needed ]] && is_time_up; then
    # Two minutes for the warning, one as it may come early, and one for rounding.
    echo "Not requeued, as it would get no further. Submit it again with --time $((needed / 60 + 4)) or more." >&2
    exit 75
  fi
  if ((${SLURM_RESTART_COUNT:-0} >= ${TCIM_MOST_RESTARTS:-100})); then
    echo "Not done after ${SLURM_RESTART_COUNT:-0} restarts. Submit it again, with a longer --time." >&2
    exit 75
  fi
  echo "Saved; requeueing." >&2
  scontrol requeue "$this_job"
}

# Whether the stop came from the time limit, and not from a signal that the next run need not meet.
is_time_up() {
  local end
  end=$(SLURM_TIME_FORMAT=%s job_field EndTime)
  [[ $end =~ ^[0-9]+$ ]] && ((end - $(date +%s) <= 180))
}

# For the last task of an array, the plain job id would stand for all its tasks.
this_job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
job_field() { scontrol show job "$this_job" | grep -oP "(?<=\b$1=)\S+"; }
