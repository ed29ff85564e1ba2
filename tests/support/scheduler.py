"""Talks to the test Slurm that .ci/slurm.sh starts, and never to a real cluster."""
import os
import re
import subprocess
import time

import pytest
from processes import wait_until
from program import TCIM

needs_slurm = pytest.mark.skipif("TCIM_TEST_SLURM" not in os.environ,
                                 reason="needs the test Slurm: run under .ci/slurm.sh, as root")


def slurm(*words, **options):
    return subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE, text=True, timeout=60,
                          **options).stdout


def submit(folder, *words, program=TCIM, **variables):
    """With no `program`, the scripts must find it themselves."""
    env = {**os.environ, "TCIM": program or "", "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader",
           "OMPI_MCA_mpi_yield_when_idle": "1", **variables}
    return slurm("sbatch", "--parsable", *words, cwd=folder, env=env).strip()


def field_of(job, name):
    return re.search(rf"\b{name}=(\S+)", slurm("scontrol", "show", "job", job)).group(1)


def wait_for_end(job):
    wait_until(lambda: field_of(job, "JobState") in ("COMPLETED", "FAILED", "CANCELLED"), timeout=240, pause=0.2)
    return field_of(job, "JobState")


def release_after_requeue(job):
    # Slurm holds a requeued job back for two minutes.
    wait_until(lambda: field_of(job, "JobState") == "PENDING", pause=0.1)
    time.sleep(3)  # It takes a start in the very second of the requeue for a replayed credential.
    slurm("scontrol", "update", f"JobId={job}", "StartTime=now")
