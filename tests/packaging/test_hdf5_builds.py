"""Which builds of HDF5 CMake accepts, tried on packages that only describe themselves."""
import subprocess

import pytest
from program import ROOT

PARALLEL, SERIAL = "HDF5_PROVIDES_PARALLEL ON", "HDF5_PROVIDES_PARALLEL OFF"


@pytest.mark.parametrize("version, setting, options, built, message", [
    ("2.0.0", PARALLEL, "", "mpi", ""), ("1.14.6", "HDF5_ENABLE_PARALLEL ON", "-DTCIM_MPI=AUTO", "mpi", ""),
    ("2.0.0", SERIAL, "", None, "is a serial build"),
    ("2.0.0", PARALLEL, "-DTCIM_MPI=OFF", None, "is a parallel build"),
    ("2.0.0", SERIAL, "-DTCIM_MPI=OFF", "serial", ""),
    ("2.0.0", SERIAL, "-DTCIM_MPI=AUTO -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON", "serial", "this build is without MPI")])
def test_hdf5_must_suit_the_build(tmp_path, version, setting, options, built, message):
    (tmp_path / "libhdf5.so").touch()
    (tmp_path / "hdf5-config-version.cmake").write_text(
        f"set(PACKAGE_VERSION {version})\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\n")
    (tmp_path / "hdf5-config.cmake").write_text(f"""
        set({setting})
        set(HDF5_INCLUDE_DIR {tmp_path})
        add_library(hdf5-shared SHARED IMPORTED)
        set_target_properties(hdf5-shared PROPERTIES IMPORTED_CONFIGURATIONS RELEASE
          IMPORTED_LOCATION_RELEASE {tmp_path}/libhdf5.so INTERFACE_INCLUDE_DIRECTORIES {tmp_path})""")
    done = subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path / "build", f"-DHDF5_DIR={tmp_path}",
                           *options.split()], capture_output=True, text=True, timeout=300)
    assert f'found suitable version "{version}"' in done.stdout, done.stdout + done.stderr
    assert (done.returncode == 0) == bool(built) and message in " ".join(done.stderr.split()), done.stderr
    if built:
        sources = "".join(file.read_text() for file in (tmp_path / "build").rglob("unity_*.cxx"))
        assert [kind for kind in ("mpi", "serial") if f"/cluster/{kind}/" in sources] == [built]
