#!/usr/bin/env bash
# Times 1, 2, 4, ... ranks up to the whole allocation: on SAMPLES in all (strong) and on SAMPLES each (weak).
#   sbatch --ntasks 256 scaling.sbatch SAMPLES GRAPH [OPTIONS...]
# Leaves each run's JSON and the table times.csv in scaling-JOBID/.
#SBATCH --job-name=tcim-scaling

# Slurm runs a copy of this script, so it is asked where the original lies.
submitted=$(squeue -h -j "${SLURM_JOB_ID:?submit this script with sbatch}" -o %o | head -n 1)
# shellcheck source=slurm/common.sh
source "$(dirname "${submitted%%.sbatch*}")/common.sh" || exit 2

[[ ${1:-} =~ ^[1-9][0-9]*$ ]] || usage "scaling.sbatch SAMPLES GRAPH [OPTIONS...]; SAMPLES is a whole number"
[[ -e ${2:-} ]] || usage "scaling.sbatch SAMPLES GRAPH [OPTIONS...]; there is no graph '${2:-}'"
folder=scaling-$SLURM_JOB_ID
mkdir -p "$folder"
echo "scaling,ranks,samples,load_seconds,sample_seconds,select_seconds" >"$folder/times.csv"
most=${SLURM_NTASKS:-1}
for ((power = 1; power < 2 * most; power *= 2)); do
  ranks=$((power < most ? power : most))
  for run in "strong $1" "weak $(($1 * ranks))"; do
    read -r scaling samples <<<"$run"
    result=$folder/$scaling-$ranks.json
    "${launcher[@]}" -n "$ranks" "$TCIM" select --threads "${SLURM_CPUS_PER_TASK:-1}" "${@:2}" --samples "$samples" \
      --output "$result" --quiet >/dev/null
    echo "$scaling,$ranks,$samples,$(grep -oP '"(load|sample|select)": \K[^,]+' "$result" | paste -sd,)" >>"$folder/times.csv"
  done
done
cat "$folder/times.csv"
