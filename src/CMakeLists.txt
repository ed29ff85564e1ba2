# The files of one top-level folder are compiled as one, which parses the standard headers once and not for each file.
# So they may not use one name for different private things. A subfolder that needs a library stands apart.
function(tcim_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TCIM_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    string(REGEX MATCH "(mpi|hdf5|xml)/[a-z_0-9]+[.]cpp$" is_apart ${source})
    if(NOT is_apart)
      string(REGEX MATCH "^([a-z]+)/" ignored ${source})
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${CMAKE_MATCH_1})
  endforeach()
endfunction()

# Everything below the command line, compiled once for the program, the library and the tests.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER core_sources EXCLUDE REGEX "^(cli|python)/|xml")  # io/extras.cmake adds one of the two for XML.
list(FILTER core_sources EXCLUDE REGEX "without_gpu|on_host")  # device.cmake adds one of those, or search.cu.
if(TCIM_HAS_MPI)
  list(FILTER core_sources EXCLUDE REGEX "^cluster/serial/")
  set(mpi MPI::MPI_CXX)
else()
  list(FILTER core_sources EXCLUDE REGEX "^cluster/mpi/")
endif()
add_library(tcim_core OBJECT ${core_sources})
# Nearly every folder includes these. The tests precompile them too.
set(TCIM_COMMON_HEADERS <algorithm> <array> <chrono> <cmath> <filesystem> <functional> <map> <memory> <mutex> <optional>
  <span> <string> <thread> <vector> <fmt/core.h>)
set(TCIM_COMMON_HEADERS ${TCIM_COMMON_HEADERS} PARENT_SCOPE)
target_precompile_headers(tcim_core PRIVATE ${TCIM_COMMON_HEADERS})
target_include_directories(tcim_core PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(tcim_core PUBLIC TCIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(tcim_core PUBLIC ${mpi} HDF5::HDF5 Threads::Threads ${CMAKE_DL_LIBS} ZLIB::ZLIB
  deps::fast_float fmt::fmt deps::json deps::xxhash)
include(io/extras.cmake)
tcim_compile_by_folder(tcim_core)
include(sampling/device/device.cmake)

file(GLOB cli_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cli/*.cpp)
add_executable(tcim_program ${cli_sources})
tcim_compile_by_folder(tcim_program)
target_link_libraries(tcim_program PRIVATE tcim_core deps::cli11 deps::toml)
set_target_properties(tcim_program PROPERTIES OUTPUT_NAME tcim RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# No hot loop lives here, and the parsers' templates are large and slow to optimize.
target_compile_options(tcim_program PRIVATE -Os)

if(TCIM_FOR_PYTHON)  # The package holds the program and a module of its own.
  return()
endif()

# The library exports what include/tcim declares, and nothing else.
add_library(tcim SHARED)
add_library(tcim::tcim ALIAS tcim)
target_link_libraries(tcim PRIVATE tcim_core PUBLIC ${mpi})
target_include_directories(tcim PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(tcim PUBLIC cxx_std_20)
set_target_properties(tcim PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

include(packaging/install.cmake)
