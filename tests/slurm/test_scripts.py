"""Submits the scripts of slurm/ to a real Slurm."""
import csv
import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from checkpoints import pieces
from graphs import generated, rival_for
from processes import wait_until
from program import ROOT, TCIM, answer, error_of, run, without_run
from scheduler import field_of, needs_slurm, release_after_requeue, slurm, submit, wait_for_end

pytestmark = needs_slurm
SCRIPTS = ROOT / "slurm"


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "my jobs"
    folder.mkdir()
    rival_for(generated(folder / "graph.h5", 20000, 100000))
    (folder / "job.toml").write_text('graph = "graph.h5"\nrival = "rival.txt"\nk = 20\noutput = "result.json"\n')
    return folder


def signalled(folder, job, checkpoint, *scancel):
    wait_until((folder / checkpoint / "checkpoint.h5").exists, pause=0.01)
    slurm("scancel", *scancel, job)


def test_a_signalled_job_requeues_itself_and_resumes(folder):
    job = submit(folder, "--ntasks", 2, SCRIPTS / "select.sbatch", "job.toml", "--epsilon", 0.025)
    signalled(folder, job, "job.checkpoint", "--signal=USR1")
    release_after_requeue(job)
    assert wait_for_end(job) == "COMPLETED" and field_of(job, "Restarts") == "1"
    result = json.loads((folder / "result.json").read_text())
    assert result["run"]["ranks"] == 2 and result["run"]["resumed_samples"] > 0
    assert without_run(result) == answer("select", "--config", folder / "job.toml", "--epsilon", 0.025, ranks=2)
    log = (folder / f"slurm-{job}.out").read_text()
    assert "requeueing" in log and "Proved" in log


def test_each_task_draws_on_a_gpu(folder):
    # This Slurm has no GPU to give, so a copy of the script asks for none, and runs the GPU's code on the processor.
    shutil.copytree(SCRIPTS, scripts := folder / "slurm")
    text = (scripts / "gpu.sbatch").read_text()
    assert "#SBATCH --gpus-per-task=1\n" in text
    (scripts / "gpu.sbatch").write_text(text.replace("#SBATCH --gpus-per-task=1\n", ""))
    job = submit(folder, "--ntasks", 2, "--cpus-per-task", 1, scripts / "gpu.sbatch", "job.toml", "--samples", 5000,
                 TCIM=os.environ["TCIM_ON_HOST"])
    assert wait_for_end(job) == "COMPLETED" and (folder / "job.checkpoint").exists()
    result = json.loads((folder / "result.json").read_text())["run"]
    assert (result["ranks"], result["device"], result["device_samples"]) == (2, "host", 5000)


@pytest.mark.parametrize("line, options, saves", [
    ('seeds-out = "algorithm-celf.txt"', ["--output", "algorithm_study.json"], True),
    ('algorithm = "celf++"  # not tcim', ["--runs", 2], False),
    ("algorithm = 'celf'", ["--algorithm=opim"], True),
])
def test_only_a_baseline_runs_without_a_checkpoint(folder, line, options, saves):
    (folder / "job.toml").write_text(f'graph = "graph.h5"\nk = 2\n{line}')
    assert wait_for_end(submit(folder, SCRIPTS / "select.sbatch", "job.toml", *options)) == "COMPLETED"
    assert (folder / "job.checkpoint").exists() == saves


@pytest.mark.parametrize("options, ranks, threads", [("--ntasks 2", 2, 1), ("--cpus-per-task 2", 1, 2)])
def test_each_task_gets_its_cores(folder, options, ranks, threads):
    job = submit(folder, *options.split(), SCRIPTS / "select.sbatch", "job.toml", "--samples", 1000,
                 OMP_NUM_THREADS="1")  # as many sites export it
    assert wait_for_end(job) == "COMPLETED"
    ran = json.loads((folder / "result.json").read_text())["run"]
    assert (ran["ranks"], ran["threads"]) == (ranks, min(threads, len(os.sched_getaffinity(0))))


def test_a_cancelled_job_saves_and_stays_ended(folder):
    job = submit(folder, "--ntasks", 2, SCRIPTS / "select.sbatch", "job.toml", "--samples", "1e8")
    signalled(folder, job, "job.checkpoint")
    assert wait_for_end(job) == "CANCELLED" and field_of(job, "Restarts") == "0"
    assert pieces(folder / "job.checkpoint")


def test_the_array_leaves_one_result_per_task(folder):
    values = ["opim", "single-discount", "tcim"]
    outputs = re.findall(r"--([a-z]+-out) FILE", run("select", "--help").stdout)
    with open(folder / "job.toml", "a") as file:
        file.writelines(f'{option} = "result.{option}"\n' for option in outputs)
    job = submit(folder, "--array", "0-2", "--ntasks", 2, SCRIPTS / "sweep.sbatch", "job.toml", "--algorithm", *values)
    assert [wait_for_end(f"{job}_{task}") for task in range(3)] == ["COMPLETED"] * 3
    assert len(list(folder.glob("job.sweep/*.json"))) == 3
    assert outputs and list(folder.glob("result.*")) == []
    for value in values:
        result = json.loads((folder / "job.sweep" / f"algorithm-{value}.json").read_text())
        assert without_run(result) == answer("select", "--config", folder / "job.toml", "--algorithm", value)


def test_a_task_of_the_array_requeues_itself_alone(folder):
    job = submit(folder, "--array", "0-1", SCRIPTS / "sweep.sbatch", "job.toml", "--samples", 1000, 20000000)
    signalled(folder, f"{job}_1", "job.sweep/samples-20000000.checkpoint", "--signal=USR1")
    release_after_requeue(f"{job}_1")
    assert [wait_for_end(f"{job}_{task}") for task in range(2)] == ["COMPLETED"] * 2
    assert [field_of(f"{job}_{task}", "Restarts") for task in range(2)] == ["0", "1"]


def test_scaling(folder):
    job = submit(folder, "--ntasks", 3, SCRIPTS / "scaling.sbatch", 10000, "graph.h5", "--rival", "rival.txt")
    assert wait_for_end(job) == "COMPLETED"
    with open(folder / f"scaling-{job}" / "times.csv") as file:
        rows = list(csv.DictReader(file))
    assert [(row["ranks"], row["samples"]) for row in rows if row["scaling"] == "weak"] == [
        ("1", "10000"), ("2", "20000"), ("3", "30000")]
    assert len(rows) == 6 and all(float(row["select_seconds"]) > 0 for row in rows)


def test_experiments(folder, monkeypatch):
    (folder / "graphs").mkdir()
    generated(folder / "graphs" / "small.txt", 200, 1000)
    monkeypatch.setenv("TCIM_PYTHON", sys.executable)
    job = submit(folder, "--ntasks", 2, SCRIPTS / "experiments.sbatch", "graphs", "--quick")
    assert wait_for_end(job) == "COMPLETED"
    with open(folder / "experiments" / "results.csv") as file:
        assert {row["ranks"] for row in csv.DictReader(file)} == {"2"}


def test_a_copy_of_the_site_file_is_obeyed(folder):
    (folder / "site.sh").write_text((SCRIPTS / "site.sh").read_text().replace("--mpi=pmix", "--mpi=none"))
    done = subprocess.run(["bash", "-c", 'source site.sh && sbatch --wait --ntasks 2 -o log "$0" job.toml',
                           SCRIPTS / "select.sbatch"], cwd=folder, timeout=120, env={**os.environ, "TCIM": TCIM})
    assert done.returncode == 2 and "srun --mpi=pmix" in (folder / "log").read_text()


def test_a_wrong_launcher_is_refused(folder):
    first_is_late = ["sh", "-c", '[ "$SLURM_PROCID" != 0 ] || sleep 1; exec "$@"', "-"]
    done = subprocess.run(["srun", "--mpi=none", "--kill-on-bad-exit", "-n", "2", *first_is_late, TCIM, "select",
                           folder / "graph.h5"], capture_output=True, text=True, timeout=120)
    assert "srun --mpi=pmix" in error_of(done)
