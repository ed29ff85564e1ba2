#!/usr/bin/env bash
# Parses each C++ file alone. The builds compile the files of a folder as one, which hides a missing #include.
#   .ci/includes.sh [FILE...]    (by default, every file that is built in such a group)
set -euo pipefail
cd "$(dirname "$0")/.."

read -ra libraries < <(pkg-config --cflags-only-I ompi-cxx hdf5-openmpi)
(($# > 0)) || set -- 'src/*.cpp' 'tests/*_test.cpp' 'tests/support/*.cpp' ':!src/python'
git ls-files -- "$@" |
  xargs -n 8 -P "$(nproc)" clang++ -std=c++20 -fsyntax-only -w -Iinclude -Isrc -Itests "${libraries[@]}" \
    -DOMPI_SKIP_MPICXX -DTCIM_HAS_LIBARCHIVE -DTCIM_HAS_PUGIXML -DTCIM_VERSION='""' -DTCIM_TEST_DIR='""'
