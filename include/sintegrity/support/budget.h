#pragma once

#include <cstdint>
#include <string>

namespace sintegrity {

/// Thrown out of work that would pass a limit. It reads as "the limit of `limit`".
struct PastLimit {
  std::string limit;
  /// What to do about it, for a limit that has nothing to do with copies.
  std::string help = {};
};

/// Counts work, so that a limit is the same on every machine. A step is a few nanoseconds, and
/// about two bytes of what is kept.
class Budget {
public:
  explicit Budget(uint64_t steps) : steps_(steps) {}

  void spend(uint64_t steps) {
    if (steps > left()) {
      spent_ = steps_;
      ranOut_ = true;
      throw PastLimit{std::to_string(steps_) + " steps of work"};
    }
    spent_ += steps;
  }
  void allow(uint64_t steps) { steps_ += steps; }
  uint64_t total() const { return steps_; }
  uint64_t left() const { return steps_ - spent_; }
  uint64_t spent() const { return spent_; }
  /// Whether `spend` has thrown. To spend exactly all that is left does not.
  bool ranOut() const { return ranOut_; }

private:
  uint64_t steps_;
  uint64_t spent_ = 0;
  bool ranOut_ = false;
};

} // namespace sintegrity
