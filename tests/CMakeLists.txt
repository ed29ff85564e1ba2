find_package(GTest REQUIRED)
find_package(Iconv REQUIRED)

# The distribution's Python has the packages that tests/run.sh installs; one earlier on PATH may not.
find_program(TCIM_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB unit_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp support/*.cpp)
add_executable(tcim_tests ${unit_sources})
tcim_compile_by_folder(tcim_tests)
target_precompile_headers(tcim_tests PRIVATE ${TCIM_COMMON_HEADERS} <random> <gtest/gtest.h>)
# CI turns those off for the objects that its builds share, which these are not.
set_target_properties(tcim_tests PROPERTIES DISABLE_PRECOMPILE_HEADERS OFF)
target_include_directories(tcim_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(tcim_tests PRIVATE TCIM_TEST_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(tcim_tests PRIVATE tcim_core GTest::gtest)
# Optimizing the tests themselves costs more time than it saves.
target_compile_options(tcim_tests PRIVATE -O1)

add_executable(tcim_relaxation_probe coverage/relaxation_probe.cpp)
target_link_libraries(tcim_relaxation_probe PRIVATE tcim_core)
target_compile_options(tcim_relaxation_probe PRIVATE -O0)

add_test(NAME unit COMMAND tcim_tests)
set_tests_properties(unit PROPERTIES TIMEOUT 600)

# Suites whose names start with Distributed run on several ranks too. They run alone: beside a busy process, each of
# their many collectives waits for a time slice, and they take ten times as long.
foreach(ranks 2 3 5)
  add_test(NAME unit.${ranks}-ranks
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/support/mpirun.sh -n ${ranks} $<TARGET_FILE:tcim_tests>
            --gtest_filter=Distributed* --gtest_brief=1)
  set_tests_properties(unit.${ranks}-ranks PROPERTIES TIMEOUT 300 RUN_SERIAL ON)
endforeach()

# The program as it is built without libarchive and pugixml; only two files are compiled again.
add_executable(tcim_without_extras ../src/io/bytes/archive.cpp ../src/io/graphs/without_xml.cpp $<TARGET_OBJECTS:tcim_program>
  "$<FILTER:$<TARGET_OBJECTS:tcim_core>,EXCLUDE,/(archive|unity_xml_cxx|xml/[a-z_]+)[.]c>")
add_dependencies(tcim_without_extras tcim_program)
get_target_property(libraries tcim_core LINK_LIBRARIES)
list(REMOVE_ITEM libraries deps::formats)
target_link_libraries(tcim_without_extras PRIVATE ${libraries} Iconv::Iconv)
target_include_directories(tcim_without_extras PRIVATE ../include ../src)

# The program as TCIM_GPU=HOST builds it; only one file is compiled again.
add_executable(tcim_on_host ../src/sampling/device/search_on_host.cpp $<TARGET_OBJECTS:tcim_program>
  "$<FILTER:$<TARGET_OBJECTS:tcim_core>,EXCLUDE,/(without_gpu|search_on_host)[.]c>")
add_dependencies(tcim_on_host tcim_program)
list(REMOVE_ITEM libraries tcim_cuda)
target_link_libraries(tcim_on_host PRIVATE ${libraries} deps::formats)
target_include_directories(tcim_on_host PRIVATE ../include ../src)

# The outside project must be built as the library was. A sanitizer's own memory swamps any limit on ours.
set(environment TCIM=$<TARGET_FILE:tcim_program> TCIM_ON_HOST=$<TARGET_FILE:tcim_on_host> CXX=${CMAKE_CXX_COMPILER}
  HWLOC_COMPONENTS=-linuxio HWLOC_PLUGINS_PATH=/nonexistent)  # As jobs/this_machine.sh does, for the other launchers.
if(TCIM_SANITIZE)
  list(APPEND environment CXXFLAGS=-fsanitize=address,undefined)
  set(selection -m "not measures_memory")
else()  # A sanitizer must be the first library to load, so only the other builds preload one.
  add_library(sleeping_yield MODULE cluster/sleeping_yield.cpp)
  list(APPEND environment OMPI_MCA_mca_base_env_list=LD_PRELOAD=$<TARGET_FILE:sleeping_yield>)
endif()

# Each test_*.py drives the built program from outside.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
list(FILTER scripts EXCLUDE REGEX "^(python|wheel)/")  # They need a package, which their run.sh installs.
foreach(script ${scripts})
  add_test(NAME ${script} COMMAND ${TCIM_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${selection} ${script}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${script} PROPERTIES TIMEOUT 900 ENVIRONMENT "${environment}")
endforeach()

# The longest start first, so that none is left to run alone at the end.
set_tests_properties(sampling/test_interruptions.py problem/test_epinions.py io/test_converting.py
  cluster/test_partitioned.py problem/test_answers.py algorithms/test_shares.py slurm/test_scripts.py slurm/test_sites.py PROPERTIES COST 100)

# tests/run.sh leaves these out unless it is asked for all.
set_tests_properties(unit.5-ranks cli/test_memory.py cli/test_threads.py cluster/test_hosts.py cluster/test_partitioned.py
  algorithms/test_compare.py jobs/test_benchmark.py jobs/test_experiments.py algorithms/test_gap.py algorithms/test_shares.py
  io/test_converting.py sampling/test_interruptions.py PROPERTIES LABELS long)
set_tests_properties(cli/test_memory.py PROPERTIES DISABLED ${TCIM_SANITIZE})  # All of it measures memory.
