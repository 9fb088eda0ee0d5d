#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

namespace sintegrity {

/// While it lives, Ctrl-C asks long work to stop, and a terminal shows how far that has got.
class Progress {
public:
  Progress(uint64_t totalSteps, bool shown);
  Progress(const Progress &) = delete;
  Progress &operator=(const Progress &) = delete;
  ~Progress();

  /// False after Ctrl-C.
  bool update(uint64_t steps) { return update(steps, total_, "steps"); }
  /// A total of 0 is the solver's work, which has no count to show.
  bool update(uint64_t done, uint64_t total, std::string_view unit);
  static bool interrupted();

private:
  uint64_t total_;
  bool shown_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

} // namespace sintegrity
