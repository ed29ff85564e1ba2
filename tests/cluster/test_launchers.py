"""Launchers, by the variables that they set; and what else differs between sites."""
import json
import os
import resource
import shutil
import socket
import subprocess

import pytest
from graphs import generated
from program import FIRST_IS_LATE, MPIRUN, TCIM, answer, error_of, on_hosts, report, run, without_run

LONE_COPIES = {
    "srun --mpi=none": {"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0"},
    "srun --mpi=pmi2": {"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "4", "PMI_SIZE": "4", "PMI_RANK": "0"},
    "Hydra": {"PMI_SIZE": "4", "PMI_RANK": "0", "MPI_LOCALNRANKS": "4"},
    "Hydra -pmi-port": {"PMI_PORT": "127.0.0.1:1", "PMI_ID": "0"},
    "aprun": {"ALPS_APP_PE": "0"},
    "PALS": {"PALS_RANKID": "0"},
}


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    return ["select", generated(tmp_path_factory.mktemp("launchers") / "graph.h5"), "-k", 3, "--samples", 20000]


@pytest.mark.parametrize("launcher", LONE_COPIES)
def test_lone_copies_are_refused_unless_told_to_run_alone(job, launcher):
    message = error_of(run(*job, env=LONE_COPIES[launcher]))
    assert "srun --mpi=pmix" in message and "TCIM_ALONE=1" in message
    assert answer(*job, env={**LONE_COPIES[launcher], "TCIM_ALONE": "1"}) == answer(*job)


def test_only_the_first_lone_copy_speaks(job):
    done = run(*job, env={"PMI_PORT": "127.0.0.1:1", "PMI_ID": "1"})
    assert (done.returncode, done.stdout, done.stderr) == (2, "", "")


@pytest.mark.parametrize("more, message", [([], "TCIM_ALONE=1"), (["--no-such-flag"], "--no-such-flag")])
def test_the_other_lone_copies_let_the_first_speak(job, more, message):
    as_lone_copy = ["sh", "-c", 'export ALPS_APP_PE=$PMIX_RANK; unset OMPI_COMM_WORLD_SIZE PMIX_RANK; exec "$@"', "-"]
    done = subprocess.run([*FIRST_IS_LATE, *as_lone_copy, TCIM, *map(str, job), *more], capture_output=True, text=True,
                          timeout=60)
    assert message in error_of(done)


def test_mpirun_inside_a_larger_step(job):
    assert report(*job, ranks=2, env=LONE_COPIES["srun --mpi=pmi2"])["run"]["ranks"] == 2


@pytest.mark.parametrize("hosts", [1, 2])
def test_our_launches_share_no_folder_and_leave_none(job, tmp_path, hosts):
    """A file stands where each host's launches would share a folder."""
    names = [socket.gethostname(), socket.gethostname().split(".")[0], "host-2"]
    blocked = {tmp_path / f"ompi.{name}.{os.geteuid()}" for name in names}
    for file in blocked:
        file.touch()
    env = {**os.environ, "TMPDIR": str(tmp_path)}
    done = run(*job, ranks=2, env=env) if hosts == 1 else on_hosts("1,1", *job, env=env)
    assert done.returncode == 0, done.stderr
    assert set(tmp_path.iterdir()) == blocked


@pytest.mark.parametrize("words", [["--version"], ["--help"], ["select", "--help"]])
def test_help_and_version_never_start_mpi(words):
    """The second rank never comes, so a start would hang or abort."""
    script = '[ "$OMPI_COMM_WORLD_RANK" = 1 ] || exec "$0" "$@"'
    done = subprocess.run([MPIRUN, "-n", "2", "sh", "-c", script, TCIM, *words], capture_output=True, text=True,
                          timeout=60)
    assert done.returncode == 0 and done.stdout == run(*words).stdout


@pytest.mark.parametrize("setting", [{"OMPI_MCA_osc": "ucx"}, {"OMPI_MCA_osc": "pt2pt"},
                                     {"OMPI_MCA_osc_sm_backing_directory": "/proc"}])
def test_any_failure_to_make_the_window_gives_private_copies(job, setting):
    done = run(*job, ranks=2, env=setting)
    assert done.returncode == 0 and done.stderr.count("private copy") == 1, done.stderr
    assert answer(*job, ranks=2, env=setting) == answer(*job)


@pytest.mark.parametrize("own_limit", [False, True])
def test_shared_memory_that_is_barely_larger_than_the_graph(tmp_path, own_limit):
    (tmp_path / "graph.txt").write_text("9000000 1\n0 1\n")
    bytes_held = report("info", tmp_path / "graph.txt")["run"]["graph_bytes"]
    job = ["select", tmp_path / "graph.txt", "-k", 1, "--samples", 100]
    if own_limit:
        limit = (bytes_held // 2, bytes_held // 2)
        done = run(*job, ranks=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit))
    else:
        script = f'mount -t tmpfs -o size={int(bytes_held * 1.04)} tmpfs "$0" || exit 77; exec "$@"'
        (tmp_path / "shm").mkdir()
        done = subprocess.run(["unshare", "--map-root-user", "--mount", "sh", "-c", script, tmp_path / "shm", MPIRUN,
                               "--mca", "osc_sm_backing_directory", tmp_path / "shm", "-n", "2", TCIM, *map(str, job)],
                              capture_output=True, text=True, timeout=120)
        if done.returncode == 77 or done.stderr.startswith("unshare"):
            pytest.skip("this user may not mount a small file system")
    assert done.returncode == 0 and "private copy" in done.stderr, done.stderr


@pytest.mark.measures_memory
@pytest.mark.parametrize("limit, warns", [({"SLURM_MEM_PER_NODE": "200"}, True),
                                          ({"SLURM_MEM_PER_NODE": "4000"}, False),
                                          ({"SLURM_MEM_PER_CPU": "70", "SLURM_CPUS_ON_NODE": "3"}, True)])
def test_a_note_where_slurm_may_count_the_graph_for_each_rank(tmp_path, limit, warns):
    (tmp_path / "graph.txt").write_text("9000000 1\n0 1\n")
    report("convert", tmp_path / "graph.txt", tmp_path / "graph.h5")
    done = run("select", tmp_path / "graph.h5", "-k", 1, "--samples", 100, ranks=3, env=limit)
    assert done.returncode == 0 and done.stderr.count("Slurm may count the graph once for each of 3 ranks") == warns


@pytest.mark.parametrize("other", ["with:colon", "elsewhere"])
def test_ranks_that_know_the_graph_by_different_paths(job, tmp_path, other):
    words = []
    for folder in (tmp_path / "plain", tmp_path / other):
        folder.mkdir()
        shutil.copy(job[1], folder / "graph.h5")
        words += [":", "-n", "1", "--wdir", folder, TCIM, "select", "graph.h5", *map(str, job[2:]), "--json"]
    done = subprocess.run([MPIRUN, *words[1:]], capture_output=True, text=True, timeout=60)
    assert without_run(json.loads(done.stdout)) == answer(*job)
