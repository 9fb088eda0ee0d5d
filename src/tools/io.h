// Files and the terminal. Each failure is a UsageError that names its cause.
#pragma once

#include "sintegrity/tools/command.h"

namespace sintegrity {

/// `-` is standard input. Of an endless file, it reads just enough to be past the limit.
std::string readFile(const std::string &path);
/// The name under which diagnostics speak of a path.
std::string displayName(const std::string &path);
/// Replaces a file whole or not at all, keeping its mode. `-` is standard output.
void writeFile(const std::string &path, std::string_view bytes);
/// Refuses to write a result over one of the inputs.
void refuseOverwrite(const std::string &output, const std::vector<std::string> &inputs);

void printResult(std::string_view text);
void flushResults();
void printDiagnostic(std::string_view text);
/// `sintegrity: error: message`, for what concerns the call and not the program.
void printProblem(std::string_view severity, std::string_view message);
bool wantsColour(const Arguments &arguments);

} // namespace sintegrity
