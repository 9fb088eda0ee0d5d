#include "io.h"

#include "sintegrity/support/limits.h"
#include "sintegrity/support/unicode.h"

#include <array>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

namespace sintegrity {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view what, std::string_view path, int error = errno) {
  throw UsageError(fmt::format("cannot {} '{}': {}", what, path, std::strerror(error)));
}

/// Writes and closes. Gives the error, or 0.
int writeAll(int file, std::string_view bytes, bool durably) {
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    error = written < 0 ? errno : 0;
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
  if (error == 0 && durably && fsync(file) != 0)
    error = errno;
  return close(file) != 0 && error == 0 ? errno : error;
}

mode_t defaultMode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

} // namespace

std::string readFile(const std::string &path) {
  const int file = path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY);
  struct stat status {};
  if (file < 0 || fstat(file, &status) != 0)
    fail("read", path);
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
    fail("read", path, error);
  return bytes;
}

std::string displayName(const std::string &path) { return path == "-" ? "<stdin>" : path; }

void writeFile(const std::string &path, std::string_view bytes) {
  if (path == "-")
    return printResult(bytes);
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    const int device = open(path.c_str(), O_WRONLY);
    if (const int error = device < 0 ? errno : writeAll(device, bytes, false))
      fail("write", path, error);
    return;
  }
  if (exists && access(path.c_str(), W_OK) != 0)
    fail("write", path);
  // Past a limit on file size, a write must fail and not kill us, or the draft would stay.
  std::signal(SIGXFSZ, SIG_IGN);
  std::error_code ignored;
  const fs::path target = exists ? fs::canonical(path, ignored) : fs::path(path);
  std::string draft = target.parent_path() / ".sintegrity-XXXXXX";
  const int file = mkstemp(draft.data());
  if (file < 0)
    fail("write", path);
  if (exists && fchown(file, old.st_uid, old.st_gid) != 0)
    old.st_mode &= ~(S_ISUID | S_ISGID);
  fchmod(file, exists ? old.st_mode : defaultMode());
  int error = writeAll(file, bytes, true);
  if (error == 0 && rename(draft.c_str(), target.c_str()) != 0)
    error = errno;
  if (error != 0) {
    unlink(draft.c_str());
    fail("write", path, error);
  }
}

void refuseOverwrite(const std::string &output, const std::vector<std::string> &inputs) {
  std::error_code ignored;
  for (const std::string &input : inputs)
    if (fs::is_regular_file(output, ignored) && fs::equivalent(output, input, ignored))
      throw UsageError(fmt::format("'{}' is an input, so it is not written over", output));
}

void printResult(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
    fail("write", "standard output");
}

void flushResults() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout))
    fail("write", "standard output");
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
