import os
import pathlib
import sys

import pytest

sys.path.insert(0, str(pathlib.Path(__file__).parent / "support"))
pytest.register_assert_rewrite("program")


@pytest.fixture(scope="session")
def shared():
    """The folder of public graphs (data/) and reference answers (reference/)."""
    if "TCIM_SHARED" not in os.environ:
        pytest.skip("TCIM_SHARED does not name a folder with the public graphs and reference answers")
    return pathlib.Path(os.environ["TCIM_SHARED"])


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    report = (yield).get_result()
    if report.skipped and os.environ.get("TCIM_FORBID_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"a skip fails in CI: {report.longrepr}"
