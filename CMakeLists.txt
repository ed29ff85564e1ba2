cmake_minimum_required(VERSION 3.20)
# C is enabled only because FindHDF5 needs it.
project(tcim VERSION 0.3.0 LANGUAGES C CXX DESCRIPTION "Competitive influence maximization over MPI")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

set(TCIM_MPI ON CACHE STRING "ON: with MPI and parallel HDF5. OFF: for one machine, on serial HDF5. AUTO: ON where both are found")
option(TCIM_TESTS "Build the tests (needs GoogleTest and pytest)" OFF)
option(TCIM_UNITY "Compile the files of each folder as one, which is far quicker from scratch" ON)
option(TCIM_WERROR "Treat warnings as errors" OFF)
option(TCIM_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(TCIM_FUZZ "Build the fuzzers of the readers (needs Clang and TCIM_SANITIZE)" OFF)

include(src/dependencies.cmake)

# Fused multiply-adds would make results depend on the processor.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wshadow $<$<BOOL:${TCIM_WERROR}>:-Werror>)
# The speed of the short, hot loops would otherwise move by 5% with the place at which the linker puts them.
add_compile_options($<$<CONFIG:Release>:-falign-functions=64>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
  add_compile_options(-Wno-restrict)  # GCC 12 raises it falsely inside std::string.
endif()
if(TCIM_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(src)
if(NOT TCIM_FOR_PYTHON)
  add_subdirectory(jobs/benchmark)
endif()
if(TCIM_TESTS AND NOT TCIM_HAS_MPI)
  message(FATAL_ERROR "The tests start several ranks, so they need TCIM_MPI. tests/wheel/run.sh tests the build without it.")
elseif(TCIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TCIM_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
