#!/usr/bin/env bash
# A benchmark: generates a graph of more than 2^32 edges within 1 GB, and picks 50 seeds on it.
#   jobs/huge.sh FOLDER
# Needs 36 GB in FOLDER, and 19 GB of memory.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

mkdir -p "${1:?usage: jobs/huge.sh FOLDER}"
cd "$1"
tcim=${TCIM:-$root/build/tcim}

[[ -f graph.h5 ]] ||
  "$tcim" generate graph.h5 --nodes 20000000 --edges 4400000000 --exponent 3 --memory 1G --output generate.json
"$tcim" select graph.h5 --algorithm opim --output result.json
grep -E '"(edges|total|peak_bytes|graph_bytes)"' generate.json result.json
