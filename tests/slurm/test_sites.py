"""What a user meets on the first day at a new site, on a real Slurm."""
import glob
import json
import os
import pty
import select
import subprocess
import time

import pytest
from graphs import generated
from processes import wait_until
from program import MPIRUN, ROOT, TCIM, answer, error_of, without_run
from scheduler import field_of, needs_slurm, release_after_requeue, slurm, submit, wait_for_end

pytestmark = needs_slurm
SCRIPTS = ROOT / "slurm"
LOCAL = {**os.environ, "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader"}


@pytest.fixture
def graph(tmp_path):
    return generated(tmp_path / "graph.h5", 20000, 100000)


def step(*words):
    return subprocess.run(["srun", *map(str, words)], capture_output=True, text=True, timeout=120, env=LOCAL)


def submit_with(graph, launcher, *words):
    folder = graph.parent
    (folder / "site.sh").write_text(f'TCIM_LAUNCHER="{launcher}"\n')
    (folder / "job.toml").write_text(f'graph = "{graph.name}"\nk = 5\noutput = "result.json"\n')
    return submit(folder, "--ntasks", 2, *words, TCIM_SITE=str(folder / "site.sh"))


def test_a_job_under_mpirun_saves_and_requeues_at_the_warning(graph, tmp_path):
    """The warning is sent as Slurm sends it; the next test waits for Slurm's own."""
    job = submit_with(graph, MPIRUN, "--time", 60, SCRIPTS / "select.sbatch", "job.toml",
                      "--samples", "1e7", "--checkpoint-every", 0)
    wait_until(lambda: list(tmp_path.glob("job.checkpoint/samples-*")), pause=0.01)
    slurm("scancel", "--batch", "--signal=USR1", job)
    release_after_requeue(job)
    assert wait_for_end(job) == "COMPLETED" and field_of(job, "Restarts") == "1"
    result = json.loads((tmp_path / "result.json").read_text())
    assert result["run"]["ranks"] == 2 and result["run"]["resumed_samples"] > 0
    assert without_run(result) == answer("select", graph, "-k", 5, "--samples", "1e7")


@pytest.mark.parametrize("launcher", [MPIRUN, "srun --mpi=pmix"], ids=["mpirun", "srun"])
def test_a_job_that_gets_nowhere_in_its_time_says_what_it_needs(tmp_path, launcher):
    """Its graph trickles in until Slurm itself warns of the time limit."""
    os.mkfifo(tmp_path / "graph.txt")
    trickle = 'while yes "1 2" | head -n 20000; do sleep 0.1; done > graph.txt'
    with subprocess.Popen(["sh", "-c", trickle], cwd=tmp_path) as source:
        try:
            job = submit_with(tmp_path / "graph.txt", launcher, "--time", 2, SCRIPTS / "select.sbatch", "job.toml")
            assert wait_for_end(job) == "FAILED" and field_of(job, "Restarts") == "0"
        finally:
            source.kill()
    log = (tmp_path / f"slurm-{job}.out").read_text()
    assert "still loading" in log and "Not requeued" in log and "--time " in log


class Shell:
    """A terminal on `srun --pty bash`."""

    def __init__(self, *options):
        self.terminal, theirs = pty.openpty()
        self.process = subprocess.Popen(["srun", *options, "--pty", "bash", "--norc"], stdin=theirs, stdout=theirs,
                                        stderr=theirs, env=LOCAL)
        os.close(theirs)

    def answers(self, typed, wanted):
        os.write(self.terminal, typed.encode())
        text, deadline = "", time.monotonic() + 60
        while wanted not in text:
            assert time.monotonic() < deadline, text
            if select.select([self.terminal], [], [], 1)[0]:
                text += os.read(self.terminal, 4096).decode(errors="replace")


def test_a_shell_in_a_step(graph):
    shell = Shell("-n", "2", "--mpi=pmix")
    try:
        shell.answers(f"{TCIM} --version\n", "parallel HDF5")
        shell.answers(f"{TCIM} info {graph}\n", "press Ctrl-C and set TCIM_ALONE=1")
        shell.answers("\x03", "^C")
        for _ in range(2):
            shell.answers(f"TCIM_ALONE=1 {TCIM} info {graph}\n", "fingerprint")
    finally:
        shell.process.terminate()
        os.close(shell.terminal)
        shell.process.wait(timeout=60)


def test_a_second_call_in_one_step(graph):
    twice = ["sh", "-c", '"$@" >/dev/null && "$@"', "-", TCIM, "info", graph]
    assert "TCIM_ALONE=1" in error_of(step("-n", 2, "--mpi=pmix", *twice))
    assert step("-n", 1, "--mpi=pmix", *twice).stdout.count("fingerprint") == 1
    assert step("-n", 2, "--mpi=none", "env", "TCIM_ALONE=1", *twice).stdout.count("fingerprint") == 2


def test_mpirun_inside_a_larger_step(graph):
    done = step("-n", 4, "--mpi=pmi2", "sh", "-c", '[ "$SLURM_PROCID" != 0 ] || exec "$@"', "-", MPIRUN, "-n", 2, TCIM,
                "select", graph, "--samples", 1000, "--json")
    assert json.loads(done.stdout)["run"]["ranks"] == 2


def test_an_interface_that_this_mpi_lacks_is_refused(graph):
    assert "srun --mpi=pmix" in error_of(step("-n", 2, "--mpi=pmi2", TCIM, "info", graph))


def test_the_flux_component_joins_ranks(tmp_path):
    """Flux gives its tasks a library for PMI-1. Slurm has one too, which stands in for it here."""
    [library] = glob.glob("/usr/lib/*/libpmi.so.0")
    job = ["select", generated(tmp_path / "graph.h5"), "-k", 3, "--samples", 20000]
    flux = ["FLUX_JOB_ID=1", f"FLUX_PMI_LIBRARY_PATH={library}", "PMI_SIZE=2", "OMPI_MCA_pmix=flux"]
    result = json.loads(slurm(ROOT / "jobs/this_machine.sh", "srun", "-n", 2, "--mpi=none", "env", *flux, TCIM, *job,
                              "--json"))
    assert result["run"]["ranks"] == 2 and without_run(result) == answer(*job)
