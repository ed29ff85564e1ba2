#!/usr/bin/env bash
# Sets tcim up, makes a graph, lets a rival seed it, and picks 50 seeds against that rival under mpirun.
#   jobs/quickstart.sh [RANKS]
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages "${user_packages[@]}"
build "$root/build" all
mkdir -p "$root/build/quickstart"
cd "$root/build/quickstart"

../tcim generate graph.txt --nodes 50000 --edges 250000
echo "The rival picks first, into rival.txt; then we do."
../tcim select graph.txt -k 50 --epsilon 0.3 --seeds-out rival.txt --quiet >/dev/null
"$root/jobs/this_machine.sh" mpirun -n "${1:-2}" ../tcim select graph.txt -k 50 --rival rival.txt --output result.json
echo "The graph, the rival and result.json are in build/quickstart."
