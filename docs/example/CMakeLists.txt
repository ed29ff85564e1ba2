cmake_minimum_required(VERSION 3.20)
project(tcim_example LANGUAGES CXX)

find_package(tcim REQUIRED)

foreach(program from_arrays coin_toss)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE tcim::tcim)
endforeach()
