#include "sintegrity/tools/command.h"

int main(int argc, char **argv) { return sintegrity::runCommandLine({argv + 1, argv + argc}); }
