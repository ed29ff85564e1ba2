"""The installed program and library, from a prefix and from the Debian package, away from the build."""
import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from exact import Question
from graphs import generated, rival_for, write_edges
from installing import BUILD, built_against, installed, output_of
from program import MPIRUN, TESTS, answer, run, without_run
from scheduler import needs_slurm, submit, wait_for_end


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("a Debian package needs dpkg-dev")
    folder = tmp_path_factory.mktemp("package")
    output_of("cpack", "-B", folder, cwd=BUILD)
    return next(folder.glob("tcim_*.deb"))


@pytest.fixture(scope="module", params=["install", "package"])
def prefix(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    if request.param == "package":
        output_of("dpkg-deb", "--extract", request.getfixturevalue("package"), folder)
        return folder / "usr"
    return installed(folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def examples(prefix, tmp_path_factory):
    return built_against(prefix, prefix / "share/doc/tcim/docs/example", tmp_path_factory.mktemp("examples"))


def test_package_names_its_dependencies(package):
    depends = output_of("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libhdf5-openmpi", "libopenmpi", "openmpi-bin", "zlib1g"))


def test_nothing_points_back_at_the_build(prefix):
    for file in (prefix / "bin/tcim", next(prefix.rglob("libtcim.so"))):
        assert str(BUILD) not in output_of("readelf", "--dynamic", file)
    assert not any(str(TESTS.parent) in file.read_text() for file in prefix.rglob("*.cmake"))


def test_main_job_under_mpirun(prefix, tmp_path):
    rival_for(generated(tmp_path / "graph.h5"))
    job = shutil.copy(prefix / "share/tcim/jobs/examples/guaranteed.toml", tmp_path)
    result = json.loads(output_of(MPIRUN, "-n", 2, prefix / "bin/tcim", "select", "--config", job, "--json"))
    shutil.rmtree(tmp_path / "guaranteed.checkpoint")
    assert without_run(result) == answer("select", "--config", job)
    output_of(sys.executable, prefix / "bin/tcim-plot", "guaranteed.json", "--output", "picture.png", cwd=tmp_path)
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_experiments_find_their_modules(prefix):
    assert "--launcher" in output_of(sys.executable, "-B", prefix / "share/tcim/jobs/experiments.py", "--help")


@needs_slurm
def test_main_job_under_sbatch(prefix, tmp_path):
    rival_for(generated(tmp_path / "graph.h5"))
    job_file = shutil.copy(prefix / "share/tcim/jobs/examples/guaranteed.toml", tmp_path)
    job = submit(tmp_path, "--ntasks", 2, prefix / "share/tcim/slurm/select.sbatch", job_file, program=None)
    assert wait_for_end(job) == "COMPLETED"
    assert len(json.loads((tmp_path / "guaranteed.json").read_text())["seeds"]) == 50


def test_man_page_and_completion_know_every_option(prefix):
    page = re.findall(r"-[a-z-]+", (prefix / "share/man/man1/tcim.1").read_text().replace("\\-", "-"))

    def complete(*words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _tcim "$1"; echo "${COMPREPLY[@]}"'
        return output_of("bash", "-c", script, prefix / "share/bash-completion/completions/tcim", "~/bin/tcim", *words,
                         env={**os.environ, "HOME": str(prefix)}).split()

    commands = re.findall(r"^  ([a-z]+)  ", run("--help").stdout, re.M)
    assert commands == complete("")[:-2]
    assert set(complete("-")) <= set(page)
    for command in commands:
        options = complete(command, "-")
        assert "--quiet" in options and [option for option in options if option not in page] == []
    assert complete("select", "--model", "w") == ["wave"]


def test_library_without_mpi(examples):
    done = subprocess.run([examples / "from_arrays"], capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("seed 4 wins 3.25 nodes\n", "")


def exact_spread_by_coin(case, seeds):
    return sum(Question(case["edges"], case["rival"], model).gain(seeds) for model in ("coicm", "rival-wins")) / 2


@pytest.mark.parametrize("case", json.loads((TESTS / "support" / "exact.json").read_text()),
                         ids=lambda case: case["name"])
def test_own_tie_rule(examples, case, tmp_path):
    graph = write_edges(tmp_path / "graph.csv", [("source", "target", "probability"), *case["edges"]])
    words = [examples / "coin_toss", graph, 2, *case["rival"]]
    printed = output_of(MPIRUN, "-n", 1, *words)
    assert output_of(MPIRUN, "-n", 3, *words) == printed
    seeds, spread = [], 0
    for seed, gain in map(str.split, printed.splitlines()):
        seeds.append(int(seed))
        spread += float(gain)
        assert spread == pytest.approx(exact_spread_by_coin(case, seeds), rel=0.01)
    nodes = {node for edge in case["edges"] for node in edge[:2]} - set(case["rival"])
    best = max(exact_spread_by_coin(case, [node]) for node in nodes)
    assert exact_spread_by_coin(case, seeds[:1]) == pytest.approx(best, rel=0.01)
