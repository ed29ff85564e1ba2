"""Runs the built program, alone or under mpirun, always with a timeout."""
import json
import os
import pathlib
import subprocess

import pytest

TESTS = pathlib.Path(__file__).resolve().parents[1]
ROOT = TESTS.parent
TCIM = os.environ.get("TCIM", str(ROOT / "build" / "tcim"))
MPIRUN = str(TESTS / "support" / "mpirun.sh")
# Two copies, of which the first starts a second late. mpirun ends it as soon as the other fails.
FIRST_IS_LATE = [MPIRUN, "-n", "2", "sh", "-c", '[ "$OMPI_COMM_WORLD_RANK" != 0 ] || sleep 1; exec "$@"', "-"]
HOSTS = str(ROOT / "jobs" / "benchmark" / "hosts.sh")
MODELS = ["coicm", "distance", "wave"]


def command(*arguments, ranks=1):
    launcher = [MPIRUN, "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, TCIM, *map(str, arguments)]


def run(*arguments, ranks=1, timeout=120, env=None, **options):
    return subprocess.run(command(*arguments, ranks=ranks), capture_output=True, text=True, timeout=timeout,
                          env={**os.environ, **(env or {})}, **options)


def on_hosts(ranks, *arguments, check=False, **options):
    """`ranks` is such as "2,1", for two hosts that are network namespaces."""
    done = subprocess.run([HOSTS, ranks, *command(*arguments)], capture_output=True, text=True, timeout=180, **options)
    if done.returncode == 77:
        pytest.skip("making network namespaces needs root and iproute2")
    assert not check or done.returncode == 0, done.stderr
    return done


def report(*arguments, **options):
    """The JSON of a run that must succeed."""
    done = run(*arguments, "--json", **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def without_run(document):
    return {key: value for key, value in document.items() if key != "run"}


def answer(*arguments, **options):
    """The part of the JSON that must be the same however the job ran."""
    return without_run(report(*arguments, **options))


def error_of(done, status=2):
    """The one error message of a run that must have failed with this status."""
    assert done.returncode == status, done.stderr
    errors = [line for line in done.stderr.splitlines() if line.startswith("tcim: error: ")]
    assert len(errors) == 1, done.stderr
    assert done.stdout == ""
    return errors[0]


def refusal(*arguments, status=2, **options):
    return error_of(run(*arguments, **options), status)
