// Runs pure code over terms. The ways of an `if` on data meet again at its end.
#pragma once

#include "sintegrity/core/execution.h"
#include "sintegrity/symbolic/content.h"

#include <map>

namespace sintegrity::symbolic {

/// Thrown out of a loop whose rounds nothing bounds.
struct UnboundedLoop {};

class PureRunner {
public:
  /// Whether a condition may hold. It is asked only about loops that have gone on for long.
  using MayHold = std::function<bool(Term)>;

  PureRunner(Terms &terms, MayHold mayHold) : terms_(terms), mayHold_(std::move(mayHold)) {}

  /// The frame has a content for each register. The code must outlive this object. `guard` holds
  /// wherever it runs.
  void run(std::span<const Instruction> code, std::span<const LinkedInstruction> linked,
           const Registers &registers, const Sorts &sorts, Frame &frame, Term guard = Terms::one);

private:
  /// A long loop, or the making of a long array, with what came of it when the registers that it
  /// `reads` held certain contents.
  struct Stretch {
    /// 0 if some jump leaves it.
    uint32_t end = 0;
    std::vector<RegisterId> reads;
    std::vector<RegisterId> writes;
    std::vector<std::pair<Frame, Frame>> results;
  };
  /// What is learnt about one piece of code as it runs.
  struct Learnt {
    std::map<std::pair<uint32_t, RegisterId>, bool> live;
    std::map<uint32_t, Stretch> stretches;
    std::map<uint32_t, Content> literals;
  };
  class Execution;

  Terms &terms_;
  MayHold mayHold_;
  std::map<const LinkedInstruction *, Learnt> learnt_;
};

} // namespace sintegrity::symbolic
