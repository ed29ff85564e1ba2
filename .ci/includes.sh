#!/usr/bin/env bash
# Parses each C++ file alone. The builds compile the files of a folder as one, which hides a missing #include,
# as their precompiled headers do.
#   .ci/includes.sh FILE...    (as git ls-files takes them, such as 'src/io/*.cpp')
set -euo pipefail
cd "$(dirname "$0")/.."

libraries=$(pkg-config --cflags-only-I ompi-cxx hdf5-openmpi)
# Most of the time goes into a few headers. A file gets the first of these that it includes anyway precompiled, which
# therefore hides nothing.
heavy="gtest/gtest.h api/options/table.hpp report/document.hpp sampling/sample_pool.hpp problem/question.hpp
  io/graphs/readers.hpp cluster/call.hpp io/bytes/byte_stream.hpp graph/graph_data.hpp base/text.hpp string"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

compile() {
  # shellcheck disable=SC2086
  clang++ -std=c++20 -w -Iinclude -Isrc -Itests $libraries -DOMPI_SKIP_MPICXX -DTCIM_HAS_LIBARCHIVE -DTCIM_HAS_PUGIXML \
    -DTCIM_VERSION='""' -DTCIM_TEST_DIR='""' "$@"
}
precompile() {
  echo "#include \"$1\"" >"$work/${1//\//-}.pre"
  compile -x c++-header -fpch-instantiate-templates "$work/${1//\//-}.pre"
}
parse() {
  local header included precompiled=()
  included=$(compile -M "$1") || return
  for header in $heavy; do
    [[ "$included " == */${header}[[:space:]]* ]] && precompiled=(-include-pch "$work/${header//\//-}.pre.gch") && break
  done
  compile -fsyntax-only "${precompiled[@]}" "$1"
}
export libraries heavy work
export -f compile precompile parse

xargs -n 1 -P "$(nproc)" bash -c 'precompile "$@"' _ <<<"$heavy"
git ls-files -- "${@:?name the files to parse}" | xargs -n 1 -P "$(nproc)" bash -c 'parse "$@"' _
