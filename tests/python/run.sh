#!/usr/bin/env bash
# Builds the Python package as a wheel, installs it outside the checkout, and tests it beside build/tcim: under
# NumPy 2, and then in part under NumPy 1. Needs PyPI. Arguments go to pytest.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/../../jobs/setup.sh"

install_packages "${user_packages[@]}" python3-dev python3-venv
[[ -x $root/build/tcim ]] || build "$root/build" tcim_program
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# Only the modules that the tests use are compiled, and none into the checkout.
export PYTHONPYCACHEPREFIX=$work/compiled
/usr/bin/python3 -m venv "$work"
CMAKE_BUILD_PARALLEL_LEVEL=$(nproc) "$work/bin/pip" wheel --quiet --no-deps --wheel-dir "$work" "$root/src/python"
"$work/bin/pip" install --quiet "$work"/tcim-*.whl
"$work/bin/python" -c 'import tcim; tcim.select(tcim.Graph.generate(100, 300), 2)'  # on NumPy alone

test_with() { (cd "$work" && timeout 900 "$work/bin/python" -m pytest -q -rs -p no:cacheprovider --confcutdir "$root/tests" \
  "$root/tests/python" "$@"); }
"$work/bin/pip" install --quiet --no-compile pytest networkx pandas pyarrow polars scipy igraph matplotlib h5py mpi4py 'numpy>=2'
test_with "$@"
"$work/bin/pip" install --quiet --no-compile 'numpy<2' 'pyarrow<21' scipy pandas matplotlib contourpy
test_with -k 'way_in or beside or example'
