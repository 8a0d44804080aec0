#include "ecumene/cli/command_line.hpp"

int main(int count, char** arguments) { return ecumene::run_command_line(count, arguments); }
