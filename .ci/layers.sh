#!/usr/bin/env bash
# Holds src/ to the rules of docs/architecture.md.
set -euo pipefail
cd "$(dirname "$0")/../src"

# From the lowest up: a layer may include itself and those before it.
layers=(base cluster graph io/bytes io/tables io/graphs io/nodes io problem sampling simulation coverage learning report algorithms api)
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
  forbid "$layer/ may include only the layers below it." "#include \"(?!($allowed)/)" "$layer" --exclude-dir=diffusions
done
if find . -name '*.[ch]pp' | grep -vE "^\./($allowed|cli|python)/"; then
  echo "These files are in no layer that .ci/layers.sh lists." >&2
  status=1
fi
forbid "A diffusion joins a search and a simulator, and needs nothing above those." \
  '#include "(coverage|report|algorithms|api)/' problem/diffusions
forbid "The front ends reach the algorithms only through api/ and tcim/." \
  '#include "(problem|sampling|simulation|coverage|algorithms)/' cli python
forbid "Nothing below api/ sees the options of a question." '\b(Select|Evaluate|Compare|Sample)Options\b' \
  --exclude-dir={api,cli,python} .
forbid "Only sampling/ and coverage/ look inside a pool." '\bSampleBlock\b|\bblocks\(\)' simulation report algorithms api
forbid "Forward simulation and sampling check each other, so they share no code." '#include "sampling/' simulation
forbid "Only cluster/mpi/ and io/hdf5/ may call MPI." '^[^/]*\bMPI_\w+\(' --exclude-dir={mpi,hdf5} .
forbid "Only those two may include MPI or HDF5." '#include <(mpi|hdf5)\.h>' --exclude-dir={mpi,hdf5} .

in_a_string='^([^"]|"(\\.|[^"\\])*")*"(\\.|[^"\\])*?'
forbid "Only a front end spells options; mark one as <<name>>." "$in_a_string(?<![\\w!-])(--(?!mpi=|bind-to|cpus-per-task)[a-z]|-k\\b)" "${layers[@]}"
options=$(cat api/options/{table.cpp,question_options.hpp,scenarios.cpp} | tr -d '\n' | grep -oP '(\(|return \{) *"\K[a-z_]+(?=",)' | paste -sd'|')
forbid "These marks name no option of api/options/." "$in_a_string<<(?!($options)[=>])[a-z]" "${layers[@]}"
exit "$status"
