"""Copies a repaired wheel, with a launcher for the program, and with the licences of the conda packages whose
libraries and headers went into it.

    finish_wheel.py WHEEL ENVIRONMENT FOLDER
"""
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

COMPILED_IN = {"cli11", "fast_float", "nanobind", "nlohmann_json", "tomlplusplus", "xxhash", "libstdcxx",
               "cuda-cudart-static", "cuda-cccl_linux-64"}
# The launcher that auditwheel writes looks only where the system's packages are, and not the user's.
LAUNCHER = """#!python
import importlib.util, os, sys
package = importlib.util.find_spec("tcim").submodule_search_locations[0]
os.execv(os.path.join(package + ".scripts", "tcim"), sys.argv)
"""

wheel, environment, output = map(Path, sys.argv[1:])
with tempfile.TemporaryDirectory() as folder:
    subprocess.run([sys.executable, "-m", "wheel", "unpack", "--dest", folder, wheel], check=True, capture_output=True)
    [top] = Path(folder).iterdir()
    next(top.glob("*.data/scripts/tcim")).write_text(LAUNCHER)
    # auditwheel has put a hash into each name.
    held = {"lib/" + re.sub(r"-[0-9a-f]{8}(?=\.so)", "", library.name) for library in (top / "tcim.libs").iterdir()}
    for record in (environment / "conda-meta").glob("*.json"):
        package = json.loads(record.read_text())
        if package["name"] in COMPILED_IN or held & set(package["files"]):
            target = next(top.glob("*.dist-info")) / "licenses" / package["name"]
            target.mkdir(parents=True)
            (target / "ABOUT").write_text(f"{package['name']} {package['version']}: {package.get('license')}\n")
            if (texts := Path(package["link"]["source"], "info", "licenses")).is_dir():
                shutil.copytree(texts, target, dirs_exist_ok=True)
            for text in filter(lambda name: name.startswith("share/licenses/"), package["files"]):
                shutil.copy(environment / text, target)
    subprocess.run([sys.executable, "-m", "wheel", "pack", "--dest-dir", output, top], check=True, capture_output=True)
