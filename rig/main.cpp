#include "rig/cli/program.hpp"

int main(int argc, char** argv) { return lcdrig::run_program(argc, argv); }
