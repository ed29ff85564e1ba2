"""The wheel, inside a root file system with no compiler, MPI or HDF5, which run.sh has made."""
import json
import lzma
import os
import pathlib
import re
import subprocess
import tempfile
import zipfile

import pytest
from graphs import generated, named_edges, rival_for, write_edges
from manual import blocks
from program import FIRST_IS_LATE, answer, error_of, report, without_run

SYSTEM, TOOLS = (pathlib.Path(os.environ[name]) for name in ("TCIM_SYSTEM", "TCIM_WHEEL_TOOLS"))
[WHEEL] = SYSTEM.glob("*.whl")
ENTER = ('mount --rbind /dev "$0/dev" && mount --rbind /proc "$0/proc" && '
         'exec unshare --root "$0" --wd "$1" /usr/bin/bash -c \'PATH=/usr/bin HOME=/tmp exec "$@"\' - "${@:2}"')


def inside(folder, *words, launcher=(), check=True):
    done = subprocess.run([*launcher, "unshare", "--map-root-user", "--mount", "bash", "-c", ENTER, SYSTEM,
                           "/" / folder.relative_to(SYSTEM), *map(str, words)],
                          capture_output=True, text=True, timeout=300)
    assert not check or done.returncode == 0, done.stderr
    return done


def download(*packages):
    """It runs outside, where there is a network, and takes only wheels that suit the system."""
    subprocess.run([TOOLS / "bin/pip", "install", "--quiet", "--upgrade", "--no-compile", "--only-binary", ":all:",
                    *(f"--platform=manylinux{tag}_x86_64" for tag in ("_2_28", "_2_27", "_2_26", "_2_24", "2014")),
                    "--target", next(SYSTEM.glob("usr/lib/python3.*/site-packages")), *packages],
                   check=True, timeout=600)


@pytest.fixture(scope="module", autouse=True)
def installed():
    assert not [file for pattern in ("*hdf5*", "libmpi*", "cc", "gcc", "g++", "*-gcc")
                for file in SYSTEM.rglob(pattern)]
    download("numpy>=2", "networkx", "matplotlib")
    inside(SYSTEM, "python", "-m", "pip", "install", "--no-index", WHEEL.name)


@pytest.fixture
def folder():
    return pathlib.Path(tempfile.mkdtemp(dir=SYSTEM / "tmp"))


def test_its_size_and_its_tag(folder):
    assert WHEEL.stat().st_size < 10e6 and WHEEL.name.endswith("manylinux_2_28_x86_64.whl")
    shown = subprocess.run([TOOLS / "bin/auditwheel", "show", WHEEL], capture_output=True, text=True, check=True).stdout
    tag, minor = re.search(r'platform\s+tag:\s+"(manylinux_2_(\d+)_x86_64)"', shown).groups()
    assert tag in WHEEL.name and int(minor) <= 28
    library = inside(folder, "python", "-c", "import os; print(os.confstr('CS_GNU_LIBC_VERSION'))")
    assert library.stdout == "glibc 2.28\n"
    version = inside(folder, "tcim", "--version").stdout
    assert "built with no MPI, serial HDF5" in version and "and CUDA 13" in version
    (folder / "pair.txt").write_text("1 2\n2 3\n")
    refused = inside(folder, "tcim", "select", "pair.txt", "-k", "1", "--device", "gpu", check=False)
    assert "no NVIDIA driver" in error_of(refused)


@pytest.mark.parametrize("package, words", [
    ("hdf5", "The HDF Group"), ("nanobind", "Redistribution and use"), ("libstdcxx", "RUNTIME LIBRARY EXCEPTION"),
    ("libarchive", "Redistribution and use"), ("fmt", "Permission is hereby granted")])
def test_it_has_the_licences(package, words):
    wheel = zipfile.ZipFile(WHEEL)
    assert any(words.encode() in wheel.read(name) for name in wheel.namelist() if f"/licenses/{package}/" in name)


def test_it_holds_no_network_library():
    assert not [name for name in zipfile.ZipFile(WHEEL).namelist()
                if re.search("curl|ssl|crypto|krb5|gssapi|ssh|nghttp", name)]


@pytest.mark.parametrize("option", ["--user", "--prefix=."])
def test_the_program_runs_wherever_pip_puts_it(folder, option):
    assert "built with no MPI" in inside(folder, "bash", "-euc", f"""export PYTHONUSERBASE=$PWD
        python -m pip install --no-index --no-deps --ignore-installed {option} /{WHEEL.name}
        python -m venv --without-pip bare
        PYTHONPATH=$(python -m site --user-site) bare/bin/python bin/tcim --version""").stdout


def test_the_readmes_examples(folder):
    inside(folder, "bash", "-euc", "".join(blocks("README.md", "sh")))
    assert (folder / "curves.png").read_bytes().startswith(b"\x89PNG")
    assert "Saved" in inside(folder, "python", "-c", "".join(blocks("README.md", "python"))).stdout


@pytest.mark.parametrize("job", [
    "select --model wave -k 5 --epsilon 0.3", "select --objective block --diffusion threshold -k 3 --gap 0.1",
    "select --probability 0.5 -k 3 --algorithm opim", "evaluate --seeds ours --model distance --deadline 3 --runs 500",
    "compare --seeds ours --algorithms tcim,pagerank,random -k 2 --precision 0.02"])
def test_the_answers_of_three_ranks(folder, job):
    rival_for(generated(folder / "graph.txt"))
    write_edges(folder / "ours", [[1], [2]])
    words = [*job.split(), "graph.txt", "--rival", "rival.txt"]
    result = json.loads(inside(folder, "tcim", *words, "--json").stdout)
    assert without_run(result) == answer(*words, ranks=3, cwd=folder)


@pytest.mark.parametrize("wheel_first", [True, False])
def test_each_build_opens_the_others_files(folder, wheel_first):
    builds = [lambda *words: json.loads(inside(folder, "tcim", *words, "--json").stdout),
              lambda *words: report(*words, ranks=3, cwd=folder)]
    first, second = builds[::1 if wheel_first else -1]
    write_edges(folder / "graph.txt", named_edges())
    first("convert", "graph.txt", "graph.h5", "--partitions", 4)
    job = ["select", "graph.h5", "-k", 3, "--checkpoint", "saved", "--samples"]
    first(*job, 30000)
    resumed = second(*job, 50000)
    assert resumed["run"]["resumed_samples"] == 30000
    assert without_run(resumed) == answer("select", "graph.txt", "-k", 3, "--samples", 50000, cwd=folder)


def test_reads_packed_and_encoded_files(folder):
    (folder / "graph.xz").write_bytes(lzma.compress("source,target\nZoë,ash\n".encode("utf-16")))
    (folder / "graph.graphml").write_text('<graphml><graph><edge source="a" target="b"/></graph></graphml>')
    for name in ("graph.xz", "graph.graphml"):
        result = json.loads(inside(folder, "tcim", "info", name, "--json").stdout)
        assert without_run(result) == answer("info", folder / name)


def test_refuses_several_ranks(folder):
    done = inside(folder, "tcim", "generate", "graph.txt", "--nodes", 9, "--edges", 9,
                  launcher=FIRST_IS_LATE, check=False)
    assert "built without MPI" in error_of(done) and "pip install ./src/python" in done.stderr
    done = inside(folder, "python", "-c", "import tcim; tcim.Graph.generate(9, 9, comm=object())", check=False)
    assert "InputError: this tcim was built without MPI" in done.stderr and not list(folder.iterdir())


@pytest.mark.parametrize("major", [2, 1])
def test_beside_h5py_and_numpy(folder, major):
    download(f"numpy=={major}.*", "h5py")
    for order in ("tcim, h5py", "h5py, tcim"):
        assert inside(folder, "python", "-c", f"""import {order}, numpy
tcim.Graph.from_edges(numpy.zeros(5, int), numpy.arange(1, 6)).save("graph.h5")
with h5py.File("graph.h5") as file:
    print(numpy.__version__[0], len(file["sources"]), tcim.select(tcim.Graph.read("graph.h5"), 1).seeds)
""").stdout == f"{major} 5 ['0']\n"
