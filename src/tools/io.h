// Files and the terminal. Each failure is a UsageError that names its cause.
#pragma once

#include "sintegrity/tools/command.h"

#include <cerrno>

namespace sintegrity {

/// `-` is standard input. Of an endless file, it reads just enough to be past the limit.
std::string readFile(const std::string &path);
/// The name under which diagnostics speak of a path.
std::string displayName(const std::string &path);
[[noreturn]] void failTo(std::string_view what, std::string_view path, int error = errno);

void printResult(std::string_view text);
void flushResults();
void printDiagnostic(std::string_view text);
/// `sintegrity: error: message`, for what concerns the call and not the program.
void printProblem(std::string_view severity, std::string_view message);
bool wantsColour(const Arguments &arguments);

} // namespace sintegrity
