#pragma once

#include "sintegrity/infer/infer.h"
#include "sintegrity/support/limits.h"

#include <fmt/format.h>

namespace sintegrity::infer {

/// Counts work, so that a limit is the same on every machine. A step is about one look at a
/// literal; what takes memory costs more. Past the limit, it throws `PastLimit`.
class Budget {
public:
  explicit Budget(uint64_t steps) : steps_(steps), left_(steps) {}

  void spend(uint64_t steps) {
    if (steps > left_) {
      left_ = 0;
      throw PastLimit{fmt::format("{} steps of inference", steps_), {}};
    }
    left_ -= steps;
  }
  uint64_t left() const { return left_; }

private:
  uint64_t steps_;
  uint64_t left_;
};

} // namespace sintegrity::infer
