"""Builds that .ci/run makes beside the usual one: with MPICH, and with the thread sanitizer."""
import json
import os
import signal
import subprocess

import pytest
from checkpoints import pieces, samples_in
from graphs import generated, rival_for
from processes import finished, wait_until
from program import FIRST_IS_LATE, MPIRUN, TCIM, answer, error_of, without_run
from scheduler import needs_slurm

HYDRA = ["mpiexec.mpich", "-launcher", "fork", "-hosts", "127.0.0.1"]


def other_build(variable):
    if variable not in os.environ:
        pytest.skip(f"{variable} does not name another build of tcim")
    return os.environ[variable]


@pytest.fixture(scope="module")
def mpich():
    return other_build("TCIM_WITH_MPICH")


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    graph = generated(tmp_path_factory.mktemp("builds") / "graph.h5", 20000, 100000)
    return ["select", graph, "--rival", rival_for(graph), "--model", "wave", "-k", 20, "--epsilon", 0.05]


@pytest.fixture(scope="module")
def expected(job):
    return answer(*job)


def launched(*words, **options):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=240, **options)


def result_of(*words, **options):
    done = launched(*words, "--json", **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("options", [[], ["-pmi-port"]])
def test_mpich_gives_the_same_answer(mpich, job, expected, options):
    assert "MPICH" in launched(mpich, "--version").stdout
    result = result_of(*HYDRA, *options, "-n", 3, mpich, *job)
    assert result["run"]["ranks"] == 3 and without_run(result) == expected


@pytest.mark.parametrize("mpich_first", [True, False])
def test_each_mpi_resumes_what_the_other_stopped(mpich, job, expected, tmp_path, mpich_first):
    first, second = [[*HYDRA, "-n", 3, mpich], [MPIRUN, "-n", 3, TCIM]][::1 if mpich_first else -1]
    saving = [*job, "--checkpoint", tmp_path]
    with subprocess.Popen(list(map(str, first + saving + ["--checkpoint-every", 0])), stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True) as running:
        assert wait_until(lambda: pieces(tmp_path), running)
        running.send_signal(signal.SIGUSR1)
        done = finished(running)
    # Hydra may report 0 for a job to which it has passed a signal.
    assert "tcim: stopped" in done.stderr and done.returncode in ((0, 75) if mpich_first else (75,))
    saved = samples_in(pieces(tmp_path))
    result = result_of(*second, *saving)
    assert without_run(result) == expected and result["run"]["resumed_samples"] == saved


def test_each_build_refuses_the_others_launcher(mpich, job):
    for words in ([*FIRST_IS_LATE, mpich], [*HYDRA, "-n", 2, TCIM], [*HYDRA, "-pmi-port", "-n", 2, TCIM]):
        done = launched(*words, *job)
        assert done.returncode == 2 and "spread" not in done.stdout.lower()
        assert done.stderr.count("TCIM_ALONE=1") == 1


@needs_slurm
def test_mpich_under_srun(mpich, job, expected):
    assert without_run(result_of("srun", "-n", 2, "--mpi=pmi2", mpich, *job)) == expected
    assert "srun --mpi=pmi2" in error_of(launched("srun", "-n", 2, "--mpi=none", mpich, *job))
    twice = launched("srun", "-n", 2, "--mpi=pmi2", "sh", "-c", '"$@" >/dev/null; "$@"', "-", mpich, "info", job[1])
    assert "once already" in error_of(twice)


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("words", [
    "convert large.txt out.h5 --undirected",
    "select graph.h5 --rival rival.txt --model wave -k 5 --epsilon 0.3 --checkpoint saved --checkpoint-every 0",
    "select graph.h5 --rival rival.txt --model distance --gap 0.1 --placement partitioned --checkpoint saved",
    "select graph.h5 --rival rival.txt --probability 0.2 --samples 10000 --memory 4G",
    "select small.h5 --probability 0.01 -k 2 --gap 0.1",
    "select graph.h5 --rival rival.txt --model wave -k 5 --samples 30000 --device gpu",
    "select small.h5 --algorithm celf -k 2 --runs 200",
    "learn small.h5 learned.csv --log log.csv --directed",
    "evaluate large.txt --seeds rival.txt --runs 50 --adoption-out nodes.csv",
    "evaluate graph.h5 --seeds rival.txt --runs 500 --deadline 5 --timeline-out times.csv",
])
def test_the_thread_sanitizer_passes(tmp_path, words, ranks):
    # Older sanitizers need the addresses that they expect, and MPI's own threads are not theirs to judge.
    program = ["setarch", "-R", "env", "TSAN_OPTIONS=halt_on_error=1 ignore_noninstrumented_modules=1",
               other_build("TCIM_WITH_THREAD_SANITIZER")]
    rival_for(generated(tmp_path / "graph.h5"))
    for name, size in {"large.txt": (100_000, 1_200_000), "small.h5": (500, 3000)}.items():
        if name in words:
            generated(tmp_path / name, *size)
    (tmp_path / "log.csv").write_text("item,user,time\n" + "".join(
        f"{row % 40},{row * row % 97},{row}\n" for row in range(2000)))
    launcher = [MPIRUN, "-n", ranks] if ranks > 1 else []
    result = result_of(*launcher, *program, *words.split(), "--threads", 3, cwd=tmp_path)
    assert without_run(result) == answer(*words.split(" --checkpoint")[0].split(" --device")[0].split(), cwd=tmp_path)
