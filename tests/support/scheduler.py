"""Talks to the test Slurm that .ci/slurm.sh starts, and never to a real cluster."""
import os
import re
import subprocess

import pytest
from processes import wait_until
from program import TCIM

needs_slurm = pytest.mark.skipif("TCIM_TEST_SLURM" not in os.environ,
                                 reason="needs the test Slurm: run under .ci/slurm.sh, as root")


def slurm(*words, **options):
    return subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE, text=True, timeout=60,
                          **options).stdout


def submit(folder, *words, program=TCIM):
    """With no `program`, the scripts must find it themselves."""
    env = {**os.environ, "TCIM": program or "", "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader",
           "OMPI_MCA_mpi_yield_when_idle": "1"}
    return slurm("sbatch", "--parsable", *words, cwd=folder, env=env).strip()


def field_of(job, name):
    return re.search(rf"\b{name}=(\S+)", slurm("scontrol", "show", "job", job)).group(1)


def wait_for_end(job):
    wait_until(lambda: field_of(job, "JobState") in ("COMPLETED", "FAILED", "CANCELLED"), timeout=240, pause=0.2)
    return field_of(job, "JobState")
