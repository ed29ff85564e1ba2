"""scikit-build-core, but with a source distribution that also holds the C++ sources above this folder."""
from __future__ import annotations

import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

from scikit_build_core import build

# At the top of a source distribution, pyproject.toml needs these changes.
MOVED_UP = {
    'build-backend = "backend"\nbackend-path = ["."]': 'build-backend = "scikit_build_core.build"',
    'wheel.packages = ["tcim"]': 'wheel.packages = ["src/python/tcim"]\ncmake.source-dir = "src/python"',
    '"../../CMakeLists.txt"': '"CMakeLists.txt"',
    "[project]": '[project]\nreadme = "README.md"',
}


def __getattr__(hook: str) -> Any:
    return getattr(build, hook)


def build_sdist(sdist_directory: str, config_settings: dict[str, Any] | None = None) -> str:
    here, output = Path.cwd(), os.path.abspath(sdist_directory)
    settings = (here / "pyproject.toml").read_text()
    for old, new in MOVED_UP.items():
        settings = settings.replace(old, new)
    with tempfile.TemporaryDirectory() as top:
        for name in ("CMakeLists.txt", "README.md"):
            shutil.copy(here.parents[1] / name, top)
        for name in ("include", "src"):
            shutil.copytree(here.parents[1] / name, Path(top, name),
                            ignore=shutil.ignore_patterns("__pycache__", "dist", "pyproject.toml", "backend.py"))
        Path(top, "pyproject.toml").write_text(settings)
        os.chdir(top)
        try:
            return str(build.build_sdist(output, config_settings))
        finally:
            os.chdir(here)
