"""Which builds of HDF5 CMake accepts, tried on packages that only describe themselves."""
import subprocess

import pytest
from program import ROOT


@pytest.mark.parametrize("version, setting, accepted", [
    ("2.0.0", "HDF5_PROVIDES_PARALLEL ON", True), ("1.14.6", "HDF5_ENABLE_PARALLEL ON", True),
    ("2.0.0", "HDF5_PROVIDES_PARALLEL OFF", False)])
def test_only_a_parallel_hdf5_is_accepted(tmp_path, version, setting, accepted):
    (tmp_path / "libhdf5.so").touch()
    (tmp_path / "hdf5-config-version.cmake").write_text(
        f"set(PACKAGE_VERSION {version})\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\n")
    (tmp_path / "hdf5-config.cmake").write_text(f"""
        set({setting})
        set(HDF5_INCLUDE_DIR {tmp_path})
        add_library(hdf5-shared SHARED IMPORTED)
        set_target_properties(hdf5-shared PROPERTIES IMPORTED_CONFIGURATIONS RELEASE
          IMPORTED_LOCATION_RELEASE {tmp_path}/libhdf5.so INTERFACE_INCLUDE_DIRECTORIES {tmp_path})""")
    done = subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path / "build", f"-DHDF5_DIR={tmp_path}"],
                          capture_output=True, text=True, timeout=300)
    assert f'found suitable version "{version}"' in done.stdout, done.stdout + done.stderr
    assert (done.returncode == 0, "serial" in done.stderr) == (accepted, not accepted), done.stderr
