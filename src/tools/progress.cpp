#include "progress.h"

#include "io.h"

#include <csignal>
#include <fmt/format.h>
#include <unistd.h>

namespace sintegrity {
namespace {

volatile std::sig_atomic_t interruption = 0;

} // namespace

Progress::Progress(uint64_t totalSteps, bool shown)
    : total_(totalSteps), shown_(shown && isatty(STDERR_FILENO)) {
  // Without SA_RESTART, Ctrl-C also ends a prompt.
  struct sigaction action {};
  action.sa_handler = [](int) { interruption = 1; };
  sigaction(SIGINT, &action, nullptr);
}

Progress::~Progress() {
  std::signal(SIGINT, SIG_DFL);
  if (drawn_)
    std::fputs("\r\x1b[K", stderr);
}

bool Progress::interrupted() { return interruption != 0; }

bool Progress::update(uint64_t done, uint64_t total, std::string_view unit) {
  const auto now = std::chrono::steady_clock::now();
  if (shown_ && now - last_ > std::chrono::milliseconds(300)) {
    printDiagnostic(total == 0
                        ? "\rasking the solver (Ctrl-C stops)\x1b[K"
                        : fmt::format("\r{} of at most {} {} (Ctrl-C stops)", done, total, unit));
    last_ = now;
    drawn_ = true;
  }
  return !interrupted();
}

} // namespace sintegrity
