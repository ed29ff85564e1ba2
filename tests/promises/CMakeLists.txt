# An outside project, which test_released.py builds against the installed library.
cmake_minimum_required(VERSION 3.20)
project(tcim_promises LANGUAGES CXX)

find_package(tcim REQUIRED)

add_executable(written_for_0_1 written_for_0_1.cpp)
target_link_libraries(written_for_0_1 PRIVATE tcim::tcim)

add_executable(written_for_60aa48c 60aa48c/calls.cpp 60aa48c/declarations.cpp)
target_link_libraries(written_for_60aa48c PRIVATE tcim::tcim)
