# A compiler, HDF5 and zlib must be installed, and by default MPI. The small libraries come from the system where
# it has them, and from a pinned release otherwise.
include(FetchContent)

find_package(Threads REQUIRED)
find_package(ZLIB)
set(MPI_CXX_SKIP_MPICXX ON)
if(TCIM_MPI)
  find_package(MPI COMPONENTS CXX)
endif()
set(HDF5_PREFER_PARALLEL ${MPI_FOUND})
find_package(HDF5 1.10.2 COMPONENTS C)

# FindHDF5 does not know the name that HDF5 2 uses.
set(TCIM_HAS_MPI OFF)
if(HDF5_IS_PARALLEL OR HDF5_PROVIDES_PARALLEL)
  set(TCIM_HAS_MPI ON)
endif()
string(TOUPPER "${TCIM_MPI}" mpi_choice)
if(NOT ZLIB_FOUND OR NOT HDF5_FOUND OR (TCIM_MPI AND NOT mpi_choice STREQUAL "AUTO" AND NOT MPI_FOUND))
  message(FATAL_ERROR "tcim needs zlib, HDF5, and for several ranks MPI; not all were found. "
    "On Debian or Ubuntu, install libopenmpi-dev openmpi-bin libhdf5-openmpi-dev zlib1g-dev; "
    "on a cluster, load its MPI and parallel HDF5 modules, or see docs/install.md. "
    "For one machine, libhdf5-dev and -DTCIM_MPI=OFF are enough.")
elseif(TCIM_HAS_MPI AND NOT MPI_FOUND)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} is a parallel build, and tcim without MPI needs a serial one. "
    "Install libhdf5-dev, or pass -DHDF5_ROOT=PREFIX; then configure again in an empty build folder.")
elseif(NOT TCIM_HAS_MPI AND mpi_choice STREQUAL "AUTO")
  set(notice "tcim: MPI with a parallel HDF5 was not found, so this build is without MPI, for the cores of one machine.")
  message(WARNING "${notice}")
  # pip hides what a build prints, unless it fails.
  execute_process(COMMAND sh -c "echo '${notice}' >/dev/tty" ERROR_QUIET)
elseif(NOT TCIM_HAS_MPI AND TCIM_MPI)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} is a serial build, and tcim needs a parallel one. "
    "Install libhdf5-openmpi-dev, load your site's parallel HDF5 module, or pass -DHDF5_ROOT=PREFIX; "
    "then configure again in an empty build folder. For one machine, pass -DTCIM_MPI=OFF instead.")
endif()

set(TCIM_DOWNLOAD_SITE https://github.com CACHE STRING "Where missing libraries are fetched: GitHub, or a mirror of it")
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)
endif()

# Sets NAME_SOURCE_DIR. An archive needs no git, and is far smaller than a clone.
macro(tcim_fetch name repository tag sha256)
  message(STATUS "${repository} is not installed: taking its release ${tag} (offline, see docs/install.md)")
  FetchContent_Declare(${name} URL ${TCIM_DOWNLOAD_SITE}/${repository}/archive/refs/tags/${tag}.tar.gz
    URL_HASH SHA256=${sha256} TLS_VERIFY ON ${ARGN})
  FetchContent_MakeAvailable(${name})
endmacro()

# Makes the target deps::NAME for a header-only library whose HEADER lies in FOLDER of its repository.
function(tcim_header_library name header repository tag folder sha256)
  find_path(TCIM_${name}_INCLUDE_DIR ${header})
  set(include_dir ${TCIM_${name}_INCLUDE_DIR})
  if(NOT include_dir)
    # The SOURCE_SUBDIR does not exist, so the library's own build stays out of ours.
    tcim_fetch(${name} ${repository} ${tag} ${sha256} SOURCE_SUBDIR headers-only)
    set(include_dir ${${name}_SOURCE_DIR}/${folder})
  endif()
  add_library(deps::${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(deps::${name} INTERFACE ${include_dir})
endfunction()

tcim_header_library(fast_float fast_float/fast_float.h fastfloat/fast_float v3.9.0 include
  a10443e13748291709b422b2da49fc6753a1a43bf24205d4600595dfe3d811bb)
tcim_header_library(json nlohmann/json.hpp nlohmann/json v3.11.2 include
  d69f9deb6a75e2580465c6c4c5111b89c4dc2fa94e3a85fcd2ffcd9a143d9273)
tcim_header_library(xxhash xxhash.h Cyan4973/xxHash v0.8.1 .
  3bb6b7d6f30c591dd65aaaff1c8b7a5b94d81687998ca9400082c739a690436c)
tcim_header_library(cli11 CLI/CLI.hpp CLIUtils/CLI11 v2.1.2 include
  26291377e892ba0e5b4972cdfd4a2ab3bf53af8dac1f4ea8fe0d1376b625c8cb)
tcim_header_library(toml toml++/toml.h marzer/tomlplusplus v3.3.0 include
  fc1a5eb410f3c67e90e5ad1264a1386d020067cfb01b633cc8c0441789aa6cf2)

# fmt is taken compiled: header-only, it would double the time of the build.
find_package(fmt 8 QUIET)
if(NOT fmt_FOUND)
  set(FMT_SYSTEM_HEADERS ON CACHE BOOL "")
  tcim_fetch(fmt fmtlib/fmt 9.1.0 5dea48d1fcddc3ec571ce2058e13910a0d4a6bab4cc09a809d8b1dd1c88ae6f2)
endif()
