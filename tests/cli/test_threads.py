"""Threads change how long a job takes, and nothing else."""
import json
import os
import resource
import shlex
import signal
import subprocess
import time

import pytest
from checkpoints import pieces, samples_in
from graphs import generated, rival_for, write_edges
from processes import finished, started, wait_until
from program import ROOT, TCIM, answer, error_of, refusal, report, run, without_run

CORES = sorted(os.sched_getaffinity(0))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("threads")
    rival_for(generated(folder / "graph.h5", 20000, 140000))
    generated(folder / "small.h5")  # for CELF++, which simulates every node
    edges = [tuple(map(int, line.split())) for line in generated(folder / "plain.txt", 20000, 140000).open()][1:]
    write_edges(folder / "lengths.txt", ((u, v, 1 + (u + 2 * v) % 7) for u, v in edges))
    write_edges(folder / "numbers.txt", ((node, 1 + node % 9) for node in range(20000)))
    (folder / "ours.txt").write_text("".join(f"{node}\n" for edge in edges[:20] for node in edge[1:]))
    write_edges(folder / "few.txt", [[1], [2], [3]])
    return folder


@pytest.mark.parametrize("job", [
    "select graph.h5 --rival rival.txt --model wave -k 10 --epsilon 0.2",
    "select graph.h5 --rival rival.txt --model distance --gap 0.05 --values numbers.txt",
    "select graph.h5 --rival rival.txt --objective block --costs numbers.txt --budget 30 --diffusion threshold",
    "select graph.h5 --rival rival.txt --probability 0.1 --samples 60000",
    "select graph.h5 --probability 0.1 --certify 0.8",
    "select small.h5 --probability 0.01 -k 5 --gap 0.03",
    "evaluate small.h5 --seeds few.txt --precision 0.02",
    "select small.h5 --rival few.txt --algorithm celf++ --model wave -k 3 --runs 100",
    "evaluate graph.h5 --seeds ours.txt --rival rival.txt --model distance --runs 500",
    "evaluate graph.h5 --seeds ours.txt --diffusion threshold --runs 300",
    "evaluate lengths.txt --lengths 3 --seeds ours.txt --rival rival.txt --model wave --deadline 20 --runs 500",
])
def test_any_threads_give_the_same_answer(folder, tmp_path, job):
    outputs = [tmp_path / name for name in ("adoption", "timeline") if job.startswith("evaluate")]
    words = [*job.split(), *(f"--{file.name}-out={file}" for file in outputs)]

    def outcome(threads, ranks=1):
        result = report(*words, "--threads", threads, ranks=ranks, cwd=folder)
        assert result["run"]["threads"] == threads
        return without_run(result), [file.read_text() for file in outputs]
    expected = outcome(1)
    for mix in [(2,), (5,), (64,), (3, 2)]:
        assert outcome(*mix) == expected, mix


@pytest.mark.parametrize("job", ["select graph.h5 --rival rival.txt --model wave --gap 0.1",
                                 "evaluate graph.h5 --seeds ours.txt --rival rival.txt --runs 1000"])
def test_threads_on_a_partitioned_graph(folder, job):
    words = [*job.split(), "--placement", "partitioned", "--threads"]
    expected = answer(*words, 1, cwd=folder)
    assert answer(*words, 5, cwd=folder) == expected and answer(*words, 3, ranks=2, cwd=folder) == expected


def test_any_threads_convert_to_the_same_graph(folder, tmp_path):
    for threads in (1, 5):
        report("convert", folder / "lengths.txt", tmp_path / f"{threads}.h5", "--probability", "normalized",
               "--undirected", "--threads", threads)
    assert answer("info", tmp_path / "1.h5") == answer("info", tmp_path / "5.h5")


@pytest.mark.parametrize("name", ["graph.txt", "graph.h5"])
def test_any_threads_generate_the_same_graph(tmp_path, name):
    def made(threads):
        report("generate", tmp_path / name, "--nodes", 200_000, "--edges", 1_500_000, "--threads", threads)
        return answer("info", tmp_path / name), name.endswith("txt") and (tmp_path / name).read_bytes()
    assert made(1) == made(5)


@pytest.mark.parametrize("odd", ["", "# 1 2", "7\t8", " 7  8 ", "7 8\r", "ash 8", "007 8", "5000000000 8", "7 7", "7",
                                 "7 8 9 10"])
def test_any_threads_read_an_odd_row_alike(folder, tmp_path, odd):
    """Long runs of plain rows are parsed in pieces. An error must name the same line too."""
    rows = (folder / "plain.txt").read_text().splitlines()[1:] * 3
    for place in (400_000, 250_001, 250_000, 130_000):
        rows.insert(place, odd)
    (tmp_path / "graph.txt").write_text("\n".join(rows))

    def read(threads):
        done = run("info", tmp_path / "graph.txt", "--threads", threads)
        assert done.returncode in (0, 2)
        return done.stdout, [line for line in done.stderr.splitlines() if "note" in line or "error" in line]
    assert read(1) == read(2) == read(7)


@pytest.fixture(scope="module")
def long_job(folder):
    """Its words, and its answer when nothing disturbs it."""
    job = ["select", folder / "graph.h5", "--rival", folder / "rival.txt", "-k", 10, "--epsilon", 0.04]
    return job, answer(*job)


@pytest.mark.parametrize("number, first, ranks, then", [
    (signal.SIGKILL, 5, 1, 1), (signal.SIGKILL, 2, 2, 3), (signal.SIGINT, 64, 1, 2), (signal.SIGTERM, 1, 1, 5)])
def test_a_checkpoint_resumes_on_any_mix(long_job, tmp_path, number, first, ranks, then):
    job, expected = long_job
    with started(*job, "--checkpoint", tmp_path, "--checkpoint-every", 0, "--threads", first) as running:
        assert wait_until(lambda: pieces(tmp_path, "refine"), running)
        running.send_signal(number)
        assert finished(running).returncode == (-number if number == signal.SIGKILL else 75)
    saved = samples_in(pieces(tmp_path))
    result = report(*job, "--checkpoint", tmp_path, "--threads", then, ranks=ranks)
    assert without_run(result) == expected and result["run"]["resumed_samples"] == saved


def test_a_full_disk_ends_all_threads(folder, small_disk):
    done = run("select", folder / "graph.h5", "--samples", "1e7", "--checkpoint", small_disk / "saved", "--threads", 5,
               "--checkpoint-every", 0)
    assert "No space" in error_of(done, status=1)


def test_only_the_calling_thread_takes_signals(folder):
    with started("evaluate", folder / "graph.h5", "--seeds", folder / "ours.txt", "--runs", "1e9",
                 "--threads", 3) as running:
        tasks = f"/proc/{running.pid}/task"
        running.stderr.readline()
        assert wait_until(lambda: len(os.listdir(tasks)) == 3, running)
        time.sleep(0.1)
        masks = {int(task): int(open(f"{tasks}/{task}/status").read().split("SigBlk:")[1].split()[0], 16)
                 for task in os.listdir(tasks)}
        assert [task for task, mask in masks.items() if not mask >> (signal.SIGINT - 1) & 1] == [running.pid]
        running.send_signal(signal.SIGINT)
        assert finished(running).returncode == -signal.SIGINT


@pytest.mark.parametrize("threads", [0, 5000, -1, "many"])
def test_a_bad_number_of_threads(folder, threads):
    assert "--threads" in refusal("select", folder / "graph.h5", "--threads", threads)


def default_under(launcher, folder, **variables):
    """The default number of threads on two cores, and whether a note says that cores are idle."""
    if len(CORES) < 2:
        pytest.skip("this machine has one core")
    env = {name: value for name, value in os.environ.items()
           if not name.startswith(("OMP_", "SLURM_", "NSLOTS", "LSB_"))}
    done = subprocess.run(["taskset", "-c", f"{CORES[0]},{CORES[1]}", ROOT / "jobs/this_machine.sh",
                           *shlex.split(launcher), TCIM, "select", folder / "graph.h5", "--samples", "100", "--json"],
                          env={**env, **variables}, capture_output=True, text=True, timeout=60, check=True)
    return int(done.stdout.split('"threads": ')[1].split(",")[0]), "--bind-to none" in done.stderr


@pytest.mark.parametrize("launcher, variables, expected", [
    ("", {}, (2, False)),
    (f"taskset -c {CORES[0]}", {}, (1, False)),
    ("", {"OMP_NUM_THREADS": "1,4"}, (1, False)),
    ("", {"OMP_NUM_THREADS": "64"}, (2, False)),
    ("", {"OMP_NUM_THREADS": "none"}, (2, False)),
    ("", {"SLURM_CPUS_PER_TASK": "1"}, (1, False)),
    ("", {"SLURM_CPUS_ON_NODE": "1"}, (1, False)),
    ("", {"SLURM_STEP_TASKS_PER_NODE": "3,1", "SLURM_NODEID": "0"}, (1, False)),
    ("", {"SLURM_STEP_TASKS_PER_NODE": "3,1", "SLURM_NODEID": "1", "SLURM_CPUS_PER_TASK": "2",
          "SLURM_CPUS_ON_NODE": "2"}, (2, False)),
    ("", {"SLURM_STEP_TASKS_PER_NODE": "1(x2),3", "SLURM_NODEID": "1"}, (2, False)),
    ("", {"SLURM_STEP_TASKS_PER_NODE": "1(x2),3", "SLURM_NODEID": "2"}, (1, False)),
    ("""sh -c '"$@"; exit' wrapper""",
     {"SLURM_STEP_TASKS_PER_NODE": "4", "SLURM_CPUS_PER_TASK": "2", "SLURM_CPUS_ON_NODE": "8"}, (2, False)),
    # As it loads, OpenMP's library binds the first thread to one core.
    ("env LD_PRELOAD=libgomp.so.1", {"OMP_PROC_BIND": "true"}, (2, False)),
    (f"taskset -c {CORES[0]} env LD_PRELOAD=libgomp.so.1", {"OMP_PROC_BIND": "true"}, (1, False)),
    ("", {"NSLOTS": "1"}, (1, False)),
    ("", {"NSLOTS": "2"}, (2, False)),
    ("", {"LSB_DJOB_NUMPROC": "1"}, (1, False)),
    ("mpirun -n 1 --bind-to none", {}, (2, False)),
    ("mpirun -n 2 --bind-to none", {}, (1, False)),
    ("mpirun -n 3 --bind-to none", {}, (1, False)),
    ("mpirun -n 2 --bind-to none", {"TCIM_ALONE": "1"}, (1, False)),
    (f"mpirun -n 1 --bind-to none taskset -c {CORES[0]}", {}, (1, True)),
])
def test_the_default_is_a_share_of_the_usable_cores(folder, launcher, variables, expected):
    assert default_under(launcher, folder, **variables) == expected


def test_a_note_says_when_a_variable_leaves_slurms_cpus_idle(folder):
    if len(CORES) < 2:
        pytest.skip("this machine has one core")
    done = run("select", folder / "graph.h5", "--samples", 100,
               env={"OMP_NUM_THREADS": "1", "SLURM_CPUS_PER_TASK": "2"})
    assert "OMP_NUM_THREADS holds each task to 1 of its 2 CPUs" in done.stderr


def test_run_has_the_least_and_the_most_threads(folder):
    job = [TCIM, "select", folder / "graph.h5", "--samples", "100", "--json", "--threads"]
    done = subprocess.run([ROOT / "jobs/this_machine.sh", "mpirun", "-n", "1", *job, "3", ":", "-n", "1", *job, "2"],
                          capture_output=True, text=True, timeout=60, check=True)
    ran = json.loads(done.stdout)["run"]
    assert (ran["least_threads"], ran["threads"]) == (2, 3)


def test_many_threads_fit_a_limit_on_addresses(folder):
    def limited():
        resource.setrlimit(resource.RLIMIT_AS, (1_000_000 << 10,) * 2)
    job = ["select", folder / "graph.h5", "--threads", 16, "--samples"]
    result = report(*job, "2e6", preexec_fn=limited)
    assert result["run"]["threads"] > 4 and result["run"]["peak_bytes"] > 200e6
    assert "ulimit -v" in refusal(*job, "2e8", status=1, preexec_fn=limited)
