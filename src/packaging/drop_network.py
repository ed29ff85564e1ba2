"""Cuts HDF5 and libarchive in a conda environment loose from curl and OpenSSL, so that a wheel need not hold those.

    drop_network.py ENVIRONMENT

conda-forge has no build without them. They serve only S3, encrypted archives and digests, which tcim never asks for.
The functions that are imported from them go into a small library instead, in which each returns 0.
"""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path


def output_of(*words: object) -> str:
    return subprocess.run(list(map(str, words)), check=True, stdout=subprocess.PIPE, text=True).stdout


def symbols(library: Path, kind: str) -> dict[str, str]:
    """Each with its version, if it has one."""
    listed = output_of("x86_64-conda-linux-gnu-nm", "--dynamic", f"--{kind}-only", "--just-symbols", library)
    return dict(re.findall(r"^([^@\n]+)@*(.*)$", listed, re.MULTILINE))


def cut_loose(library: Path, needed: str) -> None:
    offered = symbols(library.with_name(needed), "defined")
    used = {name: version for name, version in symbols(library, "undefined").items() if name in offered}
    stub = library.with_name(f"libtcim_stub_{len(list(library.parent.glob('libtcim_stub_*.so')))}.so")
    source, script = stub.with_suffix(".c"), stub.with_suffix(".map")
    source.write_text("".join(f"long {name}(void) {{ return 0; }}\n" for name in used))
    versions = {version: [name for name in used if used[name] == version] for version in used.values() if version}
    script.write_text("".join(f"{version} {{ {'; '.join(names)}; }};\n" for version, names in versions.items()))
    output_of("x86_64-conda-linux-gnu-gcc", "-shared", "-fPIC", source, "-o", stub, f"-Wl,-soname,{stub.name}",
              *[f"-Wl,--version-script={script}"] * bool(versions))
    # The file may be a hard link into conda's cache, which must not change.
    os.replace(shutil.copy(library, library.with_suffix(".copy")), library)
    output_of("patchelf", "--replace-needed", needed, stub.name, library)


for name in ("libhdf5.so", "libarchive.so"):
    library = Path(sys.argv[1], "lib", name).resolve()
    for needed in output_of("patchelf", "--print-needed", library).split():
        if needed.startswith(("libcurl", "libcrypto", "libssl")):
            cut_loose(library, needed)

# CMake asks this wrapper what to link with HDF5.
wrapper = Path(sys.argv[1], "bin", "h5cc")
wrapper.write_text(re.sub(r"-l(curl|crypto) ", "", wrapper.read_text()))
