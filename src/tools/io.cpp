#include "io.h"

#include "sintegrity/support/limits.h"
#include "sintegrity/support/unicode.h"

#include <array>
#include <cstring>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

namespace sintegrity {

void failTo(std::string_view what, std::string_view path, int error) {
  throw UsageError(fmt::format("cannot {} '{}': {}", what, path, std::strerror(error)));
}

std::string readFile(const std::string &path) {
  const int file = path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY);
  struct stat status {};
  if (file < 0 || fstat(file, &status) != 0)
    failTo("read", path);
  // UTF-16 takes twice the bytes of the text that the limit counts.
  constexpr size_t most = 2 * limits::fileBytes + 4;
  std::string bytes;
  bytes.reserve(std::min<size_t>(status.st_size, most));
  std::array<char, 16'384> buffer{};
  ssize_t count = 0;
  while (bytes.size() < most && (count = read(file, buffer.data(), buffer.size())) > 0)
    bytes.append(buffer.data(), count);
  const int error = errno;
  if (file != STDIN_FILENO)
    close(file);
  if (count < 0)
    failTo("read", path, error);
  return bytes;
}

std::string displayName(const std::string &path) { return path == "-" ? "<stdin>" : path; }

void printResult(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
    failTo("write", "standard output");
}

void flushResults() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout))
    failTo("write", "standard output");
}

void printDiagnostic(std::string_view text) {
  // Keeps the two streams in order where they go to one place. A failure shows at exit.
  std::fflush(stdout);
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void printProblem(std::string_view severity, std::string_view message) {
  printDiagnostic(fmt::format("sintegrity: {}: {}\n", severity, printable(message)));
}

bool wantsColour(const Arguments &arguments) {
  const std::string when = arguments.choice("color", {"auto", "always", "never"});
  const auto setting = [](const char *name) {
    return std::string_view(std::getenv(name) ? std::getenv(name) : "");
  };
  return when == "always" || (when == "auto" && isatty(STDERR_FILENO) &&
                              setting("NO_COLOR").empty() && setting("TERM") != "dumb");
}

} // namespace sintegrity
