# libFuzzer targets, one for each parser. They need Clang (clang and libclang-rt-dev in Debian):
#   cmake -S . -B build-fuzz -DTCIM_FUZZ=ON -DTCIM_SANITIZE=ON -DCMAKE_CXX_COMPILER=clang++
#   cmake --build build-fuzz --target fuzzers
#   build-fuzz/tests/fuzz/fuzz-edge-list -max_total_time=600 "$(mktemp -d)" tests/fuzz/corpus/edge-list
# They link the core that the sanitized program and tests use, so it is compiled only once.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang" OR NOT TCIM_SANITIZE)
  message(FATAL_ERROR "TCIM_FUZZ needs Clang and the sanitizers: configure an empty build folder with "
    "-DCMAKE_CXX_COMPILER=clang++ -DTCIM_SANITIZE=ON")
endif()

set(coverage -gline-tables-only -fsanitize=fuzzer-no-link
  -fsanitize-coverage-ignorelist=${CMAKE_CURRENT_SOURCE_DIR}/untraced.txt)
target_compile_options(tcim_core PRIVATE ${coverage})
target_compile_definitions(tcim_core PUBLIC _GLIBCXX_ASSERTIONS)

# heap_pages.cpp takes the place of buffer.cpp, which therefore needs an object of its own.
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/base/buffer.cpp TARGET_DIRECTORY tcim_core
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(fuzzed_core STATIC heap_pages.cpp "$<FILTER:$<TARGET_OBJECTS:tcim_core>,EXCLUDE,/buffer[.]cpp>")
target_include_directories(fuzzed_core PUBLIC $<TARGET_PROPERTY:tcim_core,INCLUDE_DIRECTORIES> ..)
target_compile_definitions(fuzzed_core PUBLIC $<TARGET_PROPERTY:tcim_core,COMPILE_DEFINITIONS>)
target_compile_options(fuzzed_core PUBLIC ${coverage})
target_link_libraries(fuzzed_core PUBLIC $<TARGET_PROPERTY:tcim_core,LINK_LIBRARIES>)
target_link_options(fuzzed_core PUBLIC -fsanitize=fuzzer)

# `seeds` is the lists and tables of nodes.
add_executable(fuzz-seeds seed_fuzzer.cpp)
target_link_libraries(fuzz-seeds PRIVATE fuzzed_core)

# `auto` is the unpacking, the decoding and the detection of the format. The other formats are links to that
# program, which takes the format from the name by which it is called.
add_executable(fuzz-auto graph_fuzzer.cpp)
target_link_libraries(fuzz-auto PRIVATE fuzzed_core)
foreach(format edge-list adjacency-list adjacency-matrix sif matrix-market metis pajek graphml gexf gml)
  file(CREATE_LINK fuzz-auto ${CMAKE_CURRENT_BINARY_DIR}/fuzz-${format} SYMBOLIC)
endforeach()

add_custom_target(fuzzers DEPENDS fuzz-auto fuzz-seeds)
