#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// A place that data goes through: an assignment, or a condition around one.
struct Hop {
  Span span;
  /// None for a condition, and for a value that goes into no variable.
  Name assigned;
  bool isCondition = false;
};

/// A short way through pure code from the old value of one register to the new value of another.
/// With no `from`, just the last assignment, at which the running level joins in.
std::vector<Hop> trailThrough(std::span<const Instruction> code, const Registers &registers,
                              RegisterId from, RegisterId to);

} // namespace sintegrity
