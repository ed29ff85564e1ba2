"""Watching and signalling the processes of a job that a test has started."""
import contextlib
import os
import pathlib
import signal
import subprocess
import time

from program import command


@contextlib.contextmanager
def started(*arguments, ranks=1):
    with subprocess.Popen(command(*arguments, ranks=ranks), stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True) as job:
        try:
            yield job
        finally:
            if job.poll() is None:
                send(children_of(job) + [job.pid], signal.SIGKILL)


def children_of(job):
    tasks = pathlib.Path(f"/proc/{job.pid}/task")
    with contextlib.suppress(OSError):
        return [int(pid) for task in tasks.iterdir() for pid in (task / "children").read_text().split()]
    return []


def send(pids, number):
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def wait_until(condition, job=None, timeout=120, pause=0.0005):
    """Whether the condition came true before the job ended."""
    deadline = time.monotonic() + timeout
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        if job is not None and job.poll() is not None:
            return False
        time.sleep(pause)
    return True


def finished(job, timeout=120):
    output, errors = job.communicate(timeout=timeout)
    return subprocess.CompletedProcess(job.args, job.returncode, output, errors)


def without_root_rights(words):
    """The command, such that file permissions bind it even under root."""
    return ["setpriv", "--bounding-set=-all", "--inh-caps=-all", *words] if os.geteuid() == 0 else words


def half_written(folder):
    with contextlib.suppress(FileNotFoundError):
        return any(file.stat().st_size > 0 for file in folder.glob(".tcim-partial-*"))
    return False
