#!/usr/bin/env bash
# Lints all code.
#   .ci/lint.sh BUILD_FOLDER
set -euo pipefail
cd "$(dirname "$0")/.."

each() { git ls-files -z -- "${@:2}" | xargs -0 bash -c "$1 \"\$@\"" _; }

each "clang-format --dry-run --Werror" '*.cpp' '*.hpp'
each "shellcheck -x" '*.sh' '*.sbatch' '*.bash' .ci/run
each "/usr/bin/python3 -m flake8" '*.py'
for source in "jobs/*.py jobs/paper" jobs/benchmark; do
  # shellcheck disable=SC2086
  /usr/bin/python3 -m mypy --strict --ignore-missing-imports --cache-dir "$1/mypy" $source
done

.ci/rooms.sh

# The fuzz targets are not in this build, so the name that theirs would define is given here.
git ls-files -z '*.cpp' |
  xargs -0 -n 4 -P "$(nproc)" clang-tidy --quiet -p "$1" --extra-arg='-DTCIM_FUZZED_FORMAT="auto"' 2>&1 |
  { grep -v 'warnings\? generated' || true; }
