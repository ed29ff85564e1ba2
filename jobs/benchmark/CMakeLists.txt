# Built only on request, as by: cmake --build build --target tcim_coin_simulation
foreach(name coin_simulation plain_pass)
  add_executable(tcim_${name} EXCLUDE_FROM_ALL ${name}.cpp)
  target_link_libraries(tcim_${name} PRIVATE tcim_core)
  set_target_properties(tcim_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
