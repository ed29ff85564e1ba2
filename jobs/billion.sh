#!/usr/bin/env bash
# A benchmark: generates 50 million nodes and a billion edges, and picks 50 seeds against a rival.
#   jobs/billion.sh FOLDER [RANKS] [EPSILON]
# Needs 5 GB in FOLDER.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

mkdir -p "${1:?usage: jobs/billion.sh FOLDER [RANKS] [EPSILON]}"
cd "$1"
tcim=${TCIM:-$root/build/tcim}
select=("$root/jobs/this_machine.sh" mpirun -n "${2:-2}" "$tcim" select graph.h5)

[[ -f graph.h5 ]] || "$tcim" generate graph.h5 --nodes 50000000 --edges 1000000000 --output generate.json
"${select[@]}" --algorithm opim --epsilon 0.01 --output rival.json | tail -n 3
"${select[@]}" --rival rival.json --epsilon "${3:-0.1}" --output result.json
grep -E '"(total|peak_bytes|graph_bytes|sample_bytes)"' generate.json rival.json result.json
