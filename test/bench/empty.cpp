// What it costs just to start a C++ program.
#include <iostream>

int main() { std::cout.flush(); }
