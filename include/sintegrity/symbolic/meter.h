#pragma once

#include "sintegrity/support/budget.h"

#include <functional>

namespace sintegrity::symbolic {

/// Thrown out of work that its caller has asked to stop.
struct Interrupted {};

/// A budget that also lets its caller stop the work.
class Meter {
public:
  /// `goOn` is called now and then.
  explicit Meter(uint64_t steps, std::function<bool()> goOn = {})
      : budget(steps), goOn(std::move(goOn)) {}

  /// Throws `PastLimit` or `Interrupted`.
  void spend(uint64_t steps) {
    budget.spend(steps);
    if (budget.spent() >= nextPoll_)
      poll();
  }
  void poll() {
    constexpr uint64_t interval = 50'000;
    nextPoll_ = budget.spent() + interval;
    if (goOn && !goOn())
      throw Interrupted();
  }

  Budget budget;
  const std::function<bool()> goOn;

private:
  uint64_t nextPoll_ = 0;
};

} // namespace sintegrity::symbolic
