"""Copies a repaired wheel, with the licences of the conda packages whose libraries and headers went into it.

    add_licences.py WHEEL ENVIRONMENT FOLDER
"""
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

COMPILED_IN = {"cli11", "fast_float", "nlohmann_json", "tomlplusplus", "xxhash", "libstdcxx"}

wheel, environment, output = map(Path, sys.argv[1:])
with tempfile.TemporaryDirectory() as folder:
    subprocess.run([sys.executable, "-m", "wheel", "unpack", "--dest", folder, wheel], check=True, capture_output=True)
    [top] = Path(folder).iterdir()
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
    subprocess.run([sys.executable, "-m", "wheel", "pack", "--dest-dir", output, top], check=True, capture_output=True)
