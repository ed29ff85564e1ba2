#!/usr/bin/env bash
# Makes the self-contained wheel, and tests it beside build/tcim, in a root file system that has only glibc 2.28, a shell
# and Python. Needs micromamba and PyPI. Arguments go to pytest.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/../../jobs/setup.sh"

install_packages "${user_packages[@]}" python3-pytest
[[ -x $root/build/tcim ]] || build "$root/build" tcim_program
version=${TCIM_WHEEL_PYTHON:-3.12} # From 3.13 on, NumPy 1 has no wheels.
rm -rf "$root/build/dist"
"$root/jobs/wheel.sh" "$version"
tools=$root/build/wheel-$version/env

system=$(mktemp -d)
trap 'rm -rf "$system"' EXIT
micromamba create --quiet --yes --prefix "$system/usr" --channel conda-forge --override-channels "python=$version" pip bash
rm -rf "$system"/usr/bin/*-ld "$system"/usr/*-linux-gnu
mkdir "$system"/{dev,proc,tmp}
cp -a "$tools"/*-linux-gnu/sysroot/lib64 "$system"
# Every system has these three, and so no wheel holds them.
cp -a "$tools"/lib/{libstdc++,libgcc_s,libz}.so.[0-9]* "$system/lib64"
cp "$root"/build/dist/*.whl "$system"

TCIM_SYSTEM=$system TCIM_WHEEL_TOOLS=$tools timeout 900 /usr/bin/python3 -B -m pytest -q -rs -p no:cacheprovider \
  --confcutdir "$root/tests" "$root/tests/wheel" "$@"
