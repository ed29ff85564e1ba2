# libFuzzer targets, one for each parser. docs/install.md says how to run them.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "TCIM_FUZZ needs Clang: configure an empty build folder with -DCMAKE_CXX_COMPILER=clang++")
endif()

set(source_dir ${PROJECT_SOURCE_DIR}/src)
# Whole folders, so that a new file needs no entry here. The linker takes only what the readers use.
file(GLOB_RECURSE reading_sources CONFIGURE_DEPENDS ${source_dir}/base/*.cpp ${source_dir}/graph/*.cpp ${source_dir}/formats/*.cpp)
list(REMOVE_ITEM reading_sources ${source_dir}/base/buffer.cpp)

add_library(fuzzed_readers STATIC ${reading_sources} heap_pages.cpp)
target_include_directories(fuzzed_readers PUBLIC ${PROJECT_SOURCE_DIR}/include ${source_dir} ..)
target_link_libraries(fuzzed_readers PUBLIC Threads::Threads ZLIB::ZLIB fmt::fmt
  deps::fast_float deps::formats deps::json deps::xxhash)
target_compile_definitions(fuzzed_readers PUBLIC _GLIBCXX_ASSERTIONS)
target_compile_options(fuzzed_readers PUBLIC -O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined
  -fno-sanitize-recover=all)
target_link_options(fuzzed_readers PUBLIC -fsanitize=fuzzer,address,undefined)

add_custom_target(fuzzers)
# `auto` is the unpacking, the decoding and the detection of the format.
foreach(parser auto edge-list adjacency-list adjacency-matrix matrix-market metis pajek graphml gexf gml seeds)
  if(parser STREQUAL seeds)
    add_executable(fuzz-${parser} seed_fuzzer.cpp)
  else()
    add_executable(fuzz-${parser} graph_fuzzer.cpp)
    target_compile_definitions(fuzz-${parser} PRIVATE TCIM_FUZZED_FORMAT="${parser}")
  endif()
  target_link_libraries(fuzz-${parser} PRIVATE fuzzed_readers)
  add_dependencies(fuzzers fuzz-${parser})
endforeach()
