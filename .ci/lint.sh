#!/usr/bin/env bash
# Lints all code.
#   .ci/lint.sh BUILD_FOLDER    (within the checkout, as tests/run.sh leaves one)
set -euo pipefail
cd "$(dirname "$0")/.."

each() { git ls-files -z -- "${@:2}" | xargs -0 bash -c "$1 \"\$@\"" _; }

each "clang-format --dry-run --Werror" '*.cpp' '*.hpp' '*.cu' '*.cuh'
each "shellcheck -x" '*.sh' '*.sbatch' '*.bash' .ci/run
each "/usr/bin/python3 -m flake8" '*.py' '*.pyi'
for source in "jobs/*.py jobs/paper" jobs/benchmark "src/python/tcim src/*/*.py jobs/examples"; do
  # shellcheck disable=SC2086
  /usr/bin/python3 -m mypy --strict --ignore-missing-imports --cache-dir "$1/mypy" $source
done

.ci/layers.sh
mapfile -t groups < <(find "$1" -name 'unity_*.cxx')
members() { sed -n "s|^#include \"$PWD/\(.*\)\"|\1|p" "$@"; }
# The first file of a group is parsed alone already.
for group in "${groups[@]}"; do members "$group" | tail -n +2; done | xargs .ci/includes.sh

# The binding, the fuzzers and the outside programs are not in this build, so what their own would include is given here.
[[ -d $1/nanobind ]] || /usr/bin/python3 -m pip install --quiet --root-user-action ignore --target "$1" nanobind
# The builds report deprecated calls; this Clang also finds some within GCC's own library. It cannot read GCC's
# precompiled headers, and parses their sources instead.
more=(--extra-arg=-Wno-unknown-warning-option --extra-arg=-Wno-deprecated-declarations --extra-arg=-Wno-ignored-gch
  --extra-arg="-I$PWD"/{include,src,tests} --extra-arg="-isystem$(realpath "$1")/nanobind/include"
  --extra-arg="-isystem$(/usr/bin/python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')")
for flag in $(pkg-config --cflags-only-I ompi-cxx); do more+=(--extra-arg="-isystem${flag#-I}"); done
# Folder by folder, as they are built, which takes a quarter of the time; then the files that are in no such group.
# Debian's default clang-tidy also searches the system headers, and takes twice as long.
alone=$(git ls-files '*.cpp' | grep -vxFf <(members "${groups[@]}"))
printf '%s\n' "${groups[@]}" "$alone" |
  xargs -n 1 -P "$(nproc)" clang-tidy-22 --quiet -p "$1" "${more[@]}" 2>&1 |
  { grep -v 'warnings\? generated\|Processing file' || true; }
