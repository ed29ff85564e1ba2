#include "cli/program.hpp"

int main(int argc, char** argv) { return tcim::run_program(argc, argv); }
