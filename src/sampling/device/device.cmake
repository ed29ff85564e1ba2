# The GPU's code is one object. nvcc is called directly, as CMake knows C++20 for CUDA only from 3.25.2 on.
set(TCIM_GPU_ARCHITECTURES 75 CACHE STRING "Compute capabilities, with commas. A newer card's driver compiles the last at its first use")
set(device ${CMAKE_CURRENT_LIST_DIR})
string(TOUPPER "${TCIM_GPU}" gpu_choice)

if(gpu_choice AND NOT gpu_choice STREQUAL "HOST")
  find_package(CUDAToolkit 12 QUIET)
  set(nvcc ${CUDAToolkit_NVCC_EXECUTABLE} -ccbin ${CMAKE_CXX_COMPILER} -std=c++20)
  # An nvcc that refuses this compiler must not fail a build that did not ask for it.
  if(CUDAToolkit_FOUND AND NOT TCIM_NVCC_WORKS)
    file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/trial.cu "#include <chrono>\n#include <span>\nstd::span<int> trial;\n")
    execute_process(COMMAND ${nvcc} -cuda trial.cu WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
      RESULT_VARIABLE status OUTPUT_QUIET ERROR_VARIABLE complaint)
    string(COMPARE EQUAL "${status}" 0 works)
    set(TCIM_NVCC_WORKS ${works} CACHE INTERNAL "")
  endif()
  if(NOT TCIM_NVCC_WORKS AND NOT gpu_choice STREQUAL "AUTO")
    message(FATAL_ERROR "TCIM_GPU=ON needs an nvcc 12 or later that takes ${CMAKE_CXX_COMPILER}. "
      "Load its module, or pass -DCUDAToolkit_ROOT=PREFIX. ${complaint}")
  endif()
  set(gpu_choice ${TCIM_NVCC_WORKS})
endif()

if(gpu_choice STREQUAL "HOST")
  target_sources(tcim_core PRIVATE ${device}/search_on_host.cpp)
elseif(gpu_choice)
  string(REPLACE , ";" architectures "${TCIM_GPU_ARCHITECTURES}")
  foreach(last ${architectures})
    set(ptx -gencode=arch=compute_${last},code=compute_${last})
    list(APPEND nvcc -gencode=arch=compute_${last},code=sm_${last})
  endforeach()
  set(object ${CMAKE_CURRENT_BINARY_DIR}/search.o)
  # Fused multiply-adds would give other samples than the processor's.
  add_custom_command(OUTPUT ${object} DEPENDS ${device}/search.cu DEPFILE ${object}.d COMMENT "Compiling search.cu" VERBATIM
    COMMAND_EXPAND_LISTS COMMAND ${nvcc} ${ptx} -O2 --fmad=false --expt-relaxed-constexpr -Xfatbin=-compress-all --threads 0
      -Xcompiler=-fPIC,-fvisibility=hidden,-ffp-contract=off,-Wall,-Wextra $<$<BOOL:${TCIM_WERROR}>:-Werror=all-warnings>
      -I${PROJECT_SOURCE_DIR}/include -I${PROJECT_SOURCE_DIR}/src -MD -MF ${object}.d -c ${device}/search.cu -o ${object})
  add_library(tcim_cuda STATIC ${object})
  set_target_properties(tcim_cuda PROPERTIES LINKER_LANGUAGE CXX)
  target_link_libraries(tcim_cuda PRIVATE CUDA::cudart_static)
  target_link_libraries(tcim_core PUBLIC tcim_cuda)
else()
  target_sources(tcim_core PRIVATE ${device}/without_gpu.cpp)
endif()
set_source_files_properties(${device}/search_on_host.cpp ${device}/without_gpu.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
