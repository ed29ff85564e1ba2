# Built only on request: cmake --build build --target tcim_coin_simulation
add_executable(tcim_coin_simulation EXCLUDE_FROM_ALL coin_simulation.cpp)
target_link_libraries(tcim_coin_simulation PRIVATE tcim_core)
set_target_properties(tcim_coin_simulation PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
