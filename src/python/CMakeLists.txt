# The extension module of the Python package, and the program. Each holds the library itself, so a wheel needs no libtcim.
cmake_minimum_required(VERSION 3.20)
project(tcim_python LANGUAGES C CXX)

set(TCIM_FOR_PYTHON ON)
set(TCIM_MPI AUTO CACHE STRING "ON, OFF, or AUTO: with MPI where it and a parallel HDF5 are found")
add_subdirectory(../.. core EXCLUDE_FROM_ALL)

find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python's headers were not found. On Debian or Ubuntu, install python3-dev.")
endif()
find_package(nanobind CONFIG REQUIRED)
nanobind_add_module(_core binding/module.cpp binding/arrays.cpp binding/keywords.cpp binding/tables.cpp)
target_compile_features(_core PRIVATE cxx_std_20)
target_link_libraries(_core PRIVATE tcim_core)
# Libraries from modules or a home folder are found again without LD_LIBRARY_PATH.
set_target_properties(_core tcim_program PROPERTIES EXCLUDE_FROM_ALL OFF INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS _core LIBRARY DESTINATION tcim)
install(TARGETS tcim_program RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
