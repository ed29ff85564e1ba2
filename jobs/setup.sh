# shellcheck shell=bash
# Sourced by the scripts that set tcim up: installs what is missing, and builds.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# shellcheck disable=SC2034
user_packages=(g++ make cmake libopenmpi-dev openmpi-bin libhdf5-openmpi-dev zlib1g-dev libcli11-dev libfmt-dev
  nlohmann-json3-dev libfast-float-dev libtomlplusplus-dev libxxhash-dev libarchive-dev libpugixml-dev
  python3-matplotlib)

# install_packages PACKAGE...: with apt where it may; otherwise it names them and lets the build try.
install_packages() {
  local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  if command -v apt-get >/dev/null && command -v "${as_root[0]}" >/dev/null; then
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null && return 0
  fi
  echo "Could not install these Debian packages: ${missing[*]}" >&2
  echo "Going on, in case this system has them under other names. See docs/install.md." >&2
}

# build FOLDER TARGET [CMAKE OPTION...]: shows each step as it begins. Warnings and errors pass through.
build() {
  echo "Building in $1" >&2
  cmake -S "$root" -B "$1" "${@:3}" >/dev/null
  cmake --build "$1" --target "$2" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" |
    sed -uE -e '/\] Built target|^Consolidate|^Scanning|globbed|no work to do/d' \
      -e 's#Building CXX object .*/(unity_)?([^/.]*)\..*#Compiling \2#; s/_cxx$//' >&2
}
