// The calls that run a program. Each fault is a UsageError.
#pragma once

#include "sintegrity/analysis/unit.h"
#include "sintegrity/support/json.h"

#include <chrono>

namespace sintegrity::playground {

inline constexpr size_t longestView = size_t{1} << 20U;
inline constexpr std::chrono::seconds longestSearch{5};

class Deadline {
public:
  explicit Deadline(std::chrono::seconds wait) : end_(std::chrono::steady_clock::now() + wait) {}
  bool isAhead() const { return std::chrono::steady_clock::now() < end_; }

private:
  std::chrono::steady_clock::time_point end_;
};

/// Those that are not blank.
std::vector<std::string> linesOf(const std::string &text);
/// `entry` is as for `--exec`.
std::unique_ptr<Unit> runnable(std::string text, const std::string &entry = "",
                               std::optional<ExecValues> values = {});

Json ran(std::string text, const Json &request);
Json searched(std::string text, const Json &request);
Json compared(std::string text, const Json &request);
// In releases.cpp.
Json revealed(std::string text, const Json &request);
Json verified(std::string text, const Json &request);
Json certified(std::string text, const Json &request);

} // namespace sintegrity::playground
