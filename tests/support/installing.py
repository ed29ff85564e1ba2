"""Installs the build under test, and builds outside projects against it."""
import os
import pathlib
import subprocess

from program import TCIM

BUILD = pathlib.Path(TCIM).parent


def output_of(*words, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def installed(prefix):
    output_of("cmake", "--install", BUILD, "--prefix", prefix)
    return prefix


def built_against(prefix, project, folder):
    """CXXFLAGS carries the sanitizers of a library that was built with them."""
    output_of("cmake", "-S", project, "-B", folder, f"-DCMAKE_PREFIX_PATH={prefix}",
              f"-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror {os.environ.get('CXXFLAGS', '')}")
    output_of("cmake", "--build", folder)
    return folder
