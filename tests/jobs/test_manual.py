"""Runs the manual's `sh` blocks as written, each page in an empty folder, and follows its links."""
import os
import pathlib
import re
import subprocess
import sys

import pytest
from manual import blocks
from program import ROOT, TCIM

PAGES = [page.relative_to(ROOT) for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=str)
def test_commands(page, tmp_path):
    (tmp_path / "build").mkdir()
    for name, target in (("build/tcim", TCIM), ("build/tcim-plot", ROOT / "jobs/plot.py"), ("jobs", ROOT / "jobs")):
        (tmp_path / name).symlink_to(target)
    path = os.pathsep.join([str(tmp_path / "build"), str(pathlib.Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run([ROOT / "jobs/this_machine.sh", "bash", "-euxc", "".join(blocks(page, "sh"))], cwd=tmp_path,
                          capture_output=True, text=True, timeout=600, env={**os.environ, "PATH": path})
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=str)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", (ROOT / page).read_text(encoding="utf-8")):
        file = (ROOT / page).parent / target if target else ROOT / page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
