#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to ctest, such as -R unit.
# TCIM_SHARED may name a folder of public graphs (data/) and their answers (reference/) for more tests.
# TCIM_ALL_TESTS=1 adds the long ones.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/../jobs/setup.sh"

install_packages "${user_packages[@]}" libgtest-dev python3-pytest python3-h5py python3-xxhash python3-scipy iproute2 dpkg-dev file
build "$root/build" all -DTCIM_TESTS=ON
selection=()
if [[ -z ${TCIM_ALL_TESTS:-} ]] && (($# == 0)); then
  echo "Leaving out the long tests; TCIM_ALL_TESTS=1 runs them too." >&2
  selection=(--label-exclude long)
fi
ctest --test-dir "$root/build" --output-on-failure --no-tests=error --parallel 2 "${selection[@]}" "$@"
