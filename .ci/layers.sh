#!/usr/bin/env bash
# Holds src/ to the rules of docs/architecture.md.
set -euo pipefail
cd "$(dirname "$0")/../src"

# From the lowest up: a layer may include itself and those before it.
layers=(base cluster graph formats/bytes formats/tables formats/graphs formats/nodes models question objective sampling
  storage simulation diffusion selection heuristics evaluation options library commands)
status=0
forbid() { # forbid RULE GREP-ARGUMENTS...
  if grep -rnP --include='*.cpp' --include='*.hpp' "${@:2}"; then
    echo "$1" >&2
    status=1
  fi
}

allowed=tcim
for layer in "${layers[@]}"; do
  allowed+="|$layer"
  forbid "$layer/ may include only the layers below it." "#include \"(?!($allowed)/)" "$layer"
done
if find . -name '*.[ch]pp' | grep -vE "^\./($allowed|cli|python)/"; then
  echo "These files are in no layer that .ci/layers.sh lists." >&2
  status=1
fi
forbid "The front ends reach the algorithms only through commands/ and tcim/." \
  '#include "(?!(cli|tcim|base|options|commands)/|library/graph_state|cluster/mpi_library)\w+/' cli python
forbid "Forward simulation and sampling check each other, so they share no code." '#include "(sampling|selection)/' simulation
forbid "Only cluster/mpi/ and storage/ may call MPI." '^[^/]*\bMPI_\w+\(' --exclude-dir={mpi,storage} .
forbid "Only cluster/ and storage/ may include MPI or HDF5." '#include <(mpi|hdf5)\.h>' --exclude-dir={cluster,storage} .

in_a_string='^([^"]|"(\\.|[^"\\])*")*"(\\.|[^"\\])*?'
forbid "Only a front end spells options; mark one as <<name>>." "$in_a_string(?<![\\w!-])(--(?!mpi=|bind-to|cpus-per-task)[a-z]|-k\\b)" "${layers[@]}"
options=$(tr -d '\n' <options/table.cpp | grep -oP '(\(|return \{) *"\K[a-z_]+(?=",)' | paste -sd'|')
forbid "These marks name no option of options/table.cpp." "$in_a_string<<(?!($options)[=>])[a-z]" "${layers[@]}"
exit "$status"
