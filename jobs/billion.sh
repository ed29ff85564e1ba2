#!/usr/bin/env bash
# A benchmark: generates 50 million nodes and a billion edges within 2 GB, and picks 50 seeds against a rival: on one
# machine, and then on four hosts that are network namespaces, each held to under half of the graph.
#   jobs/billion.sh FOLDER [RANKS] [EPSILON]
# Needs 9 GB in FOLDER, and root for the hosts.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

mkdir -p "${1:?usage: jobs/billion.sh FOLDER [RANKS] [EPSILON]}"
cd "$1"
tcim=${TCIM:-$root/build/tcim}
select=("$root/jobs/this_machine.sh" mpirun -n "${2:-2}" "$tcim" select graph.h5)

[[ -f graph.h5 ]] || "$tcim" generate graph.h5 --nodes 50000000 --edges 1000000000 --memory 1900M --output generate.json
"${select[@]}" --algorithm opim --epsilon 0.01 --output rival.json | tail -n 3
"${select[@]}" --rival rival.json --epsilon "${3:-0.1}" --output result.json
"$root/jobs/benchmark/hosts.sh" 1,1,1,1 "$tcim" select graph.h5 --rival rival.json --epsilon "${3:-0.1}" --memory 1900M \
  --output partitioned.json | tail -n 2
diff <(sed '/"run"/,$d' result.json) <(sed '/"run"/,$d' partitioned.json)
grep -E '"(total|peak_bytes|graph_bytes|sample_bytes)"' generate.json rival.json result.json partitioned.json
