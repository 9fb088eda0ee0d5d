// Runs pure code on a frame of 64-bit words.
#pragma once

#include "sintegrity/core/data.h"

#include <set>

namespace sintegrity {

/// Where each register lies in a frame.
struct FrameLayout {
  FrameLayout(const Registers &registers, const Sorts &sorts);

  Table<RegisterId, uint32_t> addresses;
  uint32_t words = 0;
};

/// An instruction with addresses for its registers, and with the sizes and the jump that it
/// implies.
struct LinkedInstruction {
  Instruction::Op op;
  uint32_t target = 0;
  uint32_t left = 0;
  uint32_t right = 0;
  /// The size of what is copied, compared or folded; for a Load or a Store, of one element.
  uint32_t words = 1;
  /// How many elements the array of a Load or a Store has, or how many words a Clear sets.
  uint32_t length = 0;
  uint32_t jump = 0;
  /// For a LoadAt and a StoreAt, in words.
  int64_t constant = 0;
  const int64_t *literal = nullptr;
  Span span;
};

/// Where a run on data would have failed, if it could.
struct Wrap {
  enum Kind : uint8_t { Overflow, DivisionByZero, Index, Range, Cell };

  uint32_t begin;
  uint32_t end;
  Kind kind;

  auto operator<=>(const Wrap &) const = default;
};

/// The code must be well-formed. The result points into the literals.
std::vector<LinkedInstruction> link(std::span<const Instruction> code, const Registers &registers,
                                    const FrameLayout &layout, const Data &data);

/// Runs from `pc` until the code ends or `fuel` is used up, and gives the next `pc`. An instruction
/// takes fuel by the words that it moves. Each wrap is added to `wraps`, unless that is null.
uint32_t execute(std::span<const LinkedInstruction> code, uint32_t pc, int64_t *frame,
                 int64_t &fuel, std::set<Wrap> *wraps);

} // namespace sintegrity
