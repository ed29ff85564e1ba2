"""The first promise: what was written against a release keeps working.

Each released-*.json is frozen: 0.1 is the release at commit a1c0d41, and 60aa48c the one after it. It holds the flags
and choices that the release's --help lists, and the JSON fields that it gave for each of `JOBS`, grouped by the jobs
that have them. The promises of the Python package are in tests/python/test_released_package.py.
"""
import functools
import json
import pathlib
import shutil

import jobs_60aa48c
import pytest
import released_jobs
from installing import built_against, installed, output_of
from program import MPIRUN, ROOT, run
from released_jobs import fields_of, run_with_flags, run_with_job_file

HERE = pathlib.Path(__file__).parent
RELEASES = [json.loads((HERE / f"released-{name}.json").read_text()) for name in ("0.1", "60aa48c")]
COMMANDS = sorted({command for release in RELEASES for command in release["flags"]})
FIELDS = [group for release in RELEASES for group in release["fields"]]
JOBS = released_jobs.JOBS | jobs_60aa48c.JOBS
READING_JOBS = released_jobs.READING_JOBS | jobs_60aa48c.READING_JOBS
ALL_JOBS = {**JOBS, **READING_JOBS}
QUIET_JSON = {"--json": True, "--output": "result.json", "--quiet": True}
# How a job is started, and the options that this adds to it.
WAYS = {
    "flags": (run_with_flags, QUIET_JSON),
    "short-flag": (run_with_flags, {"-o": "result.json"}),
    "job-file": (run_with_job_file, QUIET_JSON),
    "job-table": (functools.partial(run_with_job_file, table=True), QUIET_JSON),
}
HELP = ["-h", "--help"]


@pytest.fixture(scope="module")
def users_programs(tmp_path_factory):
    prefix = installed(tmp_path_factory.mktemp("prefix"))
    return built_against(prefix, HERE, tmp_path_factory.mktemp("program"))


@pytest.mark.parametrize("ranks", [1, 2])
def test_library(users_programs, ranks, tmp_path):
    launcher = [MPIRUN, "-n", ranks] if ranks > 1 else [ROOT / "jobs/this_machine.sh"]
    printed = output_of(*launcher, users_programs / "written_for_0_1", tmp_path)
    assert sorted(printed.splitlines()) == [f"rank {rank} of {ranks} passed" for rank in range(ranks)]
    printed = output_of(*launcher, users_programs / "written_for_60aa48c", tmp_path)
    assert sorted(printed.splitlines()) == ["another rank passed"] * (ranks - 1) + ["rank 0 passed"]


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    return jobs_60aa48c.write_inputs(released_jobs.write_inputs(tmp_path_factory.mktemp("inputs")))


@pytest.fixture
def folder(inputs, tmp_path):
    return shutil.copytree(inputs, tmp_path / "job")


@pytest.mark.parametrize("name, way", [(name, way) for name in JOBS for way in WAYS] +
                         [(name, way) for name in READING_JOBS for way in ("flags", "job-file")])
def test_flags_do_what_they_did(name, way, folder):
    job, (start, more) = ALL_JOBS[name], WAYS[way]
    done = start(job, folder, more)
    if "this build of tcim cannot read" in done.stderr:
        pytest.skip("this build has no pugixml")
    assert done.returncode == job.status, done.stderr
    for file, beginning in job.files.items():
        assert (folder / file).read_bytes().startswith(beginning), file
    if job.status != 0:
        return
    result = json.loads((folder / "result.json").read_text())
    assert {path: functools.reduce(dict.get, path.split("."), result) for path in job.values} == job.values
    if more == QUIET_JSON:
        assert (json.loads(done.stdout), done.stderr) == (result, "")


@pytest.mark.parametrize("command", COMMANDS)
def test_jobs_use_every_released_flag(command):
    given = [job.options for job in ALL_JOBS.values() if job.command == command] + [more for _, more in WAYS.values()]
    used = {word for options in given for name, value in options.items() for word in (name, f"{name}={value}")}
    released = {flag for release in RELEASES for flag in release["flags"][command].split()}
    assert released - used == {"--config", *HELP}


@pytest.mark.parametrize("words", [[*command, flag] for command in [[], *([name] for name in COMMANDS)]
                                   for flag in HELP] + [["--version"]], ids=" ".join)
def test_help_and_version(words):
    done = run(*words)
    assert done.returncode == 0 and " ".join(["tcim", *words[:-1]]) in done.stdout


@pytest.mark.parametrize("name", sorted({name for group in FIELDS for name in group["jobs"].split()}))
def test_json_keeps_its_fields(name, folder):
    done = run_with_flags(JOBS[name], folder, {"--json": True})
    assert done.returncode == 0, done.stderr
    found = fields_of(json.loads(done.stdout))
    found |= {(path, "number") for path, kind in found if kind == "integer"}  # 2 is as good a number as 2.0
    promised = {field for group in FIELDS if name in group["jobs"].split() for field in group["types"].items()}
    assert promised - found == set()
