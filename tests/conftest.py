import os
import pathlib
import subprocess
import sys

import pytest

sys.path.insert(0, str(pathlib.Path(__file__).parent / "support"))
pytest.register_assert_rewrite("exact", "program")


def pytest_configure(config):
    config.addinivalue_line("markers", "measures_memory: holds the program to a limit, so not for sanitized builds")
    config.addinivalue_line("markers", "real_gpu: may be skipped, unless TCIM_REQUIRE_GPU is set")


@pytest.fixture(scope="session")
def shared():
    """The folder of public graphs (data/) and reference answers (reference/)."""
    if "TCIM_SHARED" not in os.environ:
        pytest.skip("TCIM_SHARED does not name a folder with the public graphs and reference answers")
    return pathlib.Path(os.environ["TCIM_SHARED"])


@pytest.fixture(scope="session")
def small_problem(tmp_path_factory):
    """The arguments for a random graph with a rival."""
    from graphs import generated, rival_for  # late, since its folder joins the path above
    graph = generated(tmp_path_factory.mktemp("problem") / "graph.txt", 300, 2000)
    return [graph, "--rival", rival_for(graph)]


@pytest.fixture
def small_disk(tmp_path):
    """An empty file system of 2 MiB, mounted in a namespace of its own."""
    folder = tmp_path / "disk"
    folder.mkdir()
    script = 'mount -t tmpfs -o size=2m tmpfs "$0" && echo ready && cat'
    with subprocess.Popen(["unshare", "--map-root-user", "--mount", "sh", "-c", script, folder],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("this user may not mount a small file system")
        yield pathlib.Path(f"/proc/{holder.pid}/root{folder}")


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    if report.skipped and os.environ.get("TCIM_REQUIRE_GPU" if "real_gpu" in item.keywords else "TCIM_FORBID_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"a skip fails in CI: {report.longrepr}"
