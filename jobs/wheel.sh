#!/usr/bin/env bash
# Makes a wheel that holds all it needs, without MPI, for x86-64 and glibc 2.28 or later; and the source distribution
# that it is built from. Both go to build/dist. It needs micromamba, mamba or conda, and no root.
#   jobs/wheel.sh [PYTHON_VERSION]    (by default, that of python3)
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
version=${1:-$(python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])')}
work=$root/build/wheel-$version
conda=$(command -v micromamba mamba conda | head -n 1) || true
[[ -n $conda ]] || { echo "jobs/wheel.sh needs micromamba, mamba or conda on the PATH." >&2 && exit 2; }

rm -rf "$work" && mkdir -p "$work"
{ cat "$root/src/packaging/wheel-environment.yml" && echo "  - python=$version"; } >"$work/environment.yml"
"$conda" env create --quiet --yes --prefix "$work/env" --file "$work/environment.yml" >/dev/null
export PATH=$work/env/bin:$PATH
pip install --quiet --root-user-action ignore build auditwheel wheel scikit-build-core
python -B "$root/src/packaging/drop_network.py" "$work/env"

gpu="-DTCIM_GPU=ON -DCUDAToolkit_ROOT=$work/env -DTCIM_GPU_ARCHITECTURES=75,80,90,100,120"
# The C++ library of the oldest systems lacks C++20, so ours is linked in, and hidden from other modules.
# The program and the module each hold all of tcim, so the linker drops what they do not call.
# CFLAGS lets CMake see that the iconv.h of this environment needs a library of its own.
CC=x86_64-conda-linux-gnu-gcc CXX=x86_64-conda-linux-gnu-g++ CFLAGS="-isystem $work/env/include" \
  CXXFLAGS="-ffunction-sections -fdata-sections" \
  LDFLAGS="-static-libstdc++ -Wl,--exclude-libs,ALL,--gc-sections -Wl,-rpath-link,$work/env/lib" CMAKE_PREFIX_PATH=$work/env \
  CMAKE_ARGS="-DTCIM_MPI=OFF -DHDF5_ROOT=$work/env $gpu -DCMAKE_IGNORE_PREFIX_PATH=/usr;/usr/local;/" \
  CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)} \
  python -B -m build --no-isolation --outdir "$work" "$root/src/python" >"$work/build.log" 2>&1 || { tail -n 40 "$work/build.log" && exit 1; }

# The libraries of conda come with their symbols.
ln -sf x86_64-conda-linux-gnu-strip "$work/env/bin/strip"
auditwheel repair --strip --plat manylinux_2_28_x86_64 --wheel-dir "$work/repaired" "$work"/*.whl 2>"$work/repair.log" ||
  { cat "$work/repair.log" && exit 1; }
mkdir -p "$root/build/dist"
python -B "$root/src/packaging/finish_wheel.py" "$work"/repaired/*.whl "$work/env" "$root/build/dist"
cp "$work"/*.tar.gz "$root/build/dist"
ls "$root"/build/dist/*
