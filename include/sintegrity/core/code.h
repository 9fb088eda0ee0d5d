// Pure steps on data, compiled to flat instructions.
#pragma once

#include "sintegrity/core/sort.h"

#include <set>

namespace sintegrity {

/// An operation on the registers of a process. A register is an address in its frame of words.
struct Instruction {
  enum Op : uint8_t {
    // These write all of `target`.
    Constant,
    Copy,
    Not,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Xor,
    Same,
    Different,
    Less,
    AtMost,
    Min,
    Max,
    /// Of all words of `left`.
    Sum,
    Least,
    Greatest,
    /// `target = left[right]`, or `left[constant]`.
    Load,
    LoadAt,
    /// `target[right] = left`, or `target[constant] = left`.
    Store,
    StoreAt,
    /// Says that all of the array `target` is about to be stored.
    Fresh,
    /// If, Else and End bracket the two ways on `left`; Block and End what a Break leaves.
    If,
    Else,
    Block,
    End,
    /// For and Next bracket a loop in which `target` counts up to `left`.
    For,
    Next,
    Break
  };

  Op op = Fresh;
  uint32_t target = 0;
  uint32_t left = 0;
  uint32_t right = 0;
  /// The size of what is copied, compared or folded; for a Load or a Store, of one element.
  uint32_t words = 1;
  /// How many elements the array of a Load or a Store has.
  uint32_t length = 0;
  /// Where to go on, if not with the next.
  uint32_t jump = 0;
  int64_t constant = 0;
  /// Where to warn.
  Span span;

  bool writesTarget() const { return op <= LoadAt; }
};

/// The variables and temporaries of one instance of a process, by address.
struct FrameLayout {
  struct Register {
    uint32_t address;
    SortId sort;
    /// None for a temporary.
    Name name;
  };

  std::vector<Register> registers;
  uint32_t words = 0;
};

/// Where a run on data would have failed, if it could.
struct Wrap {
  enum Kind : uint8_t { Overflow, DivisionByZero, Index, Range, Cell };

  uint32_t begin;
  uint32_t end;
  Kind kind;

  auto operator<=>(const Wrap &) const = default;
};

/// Fills in the jumps of code whose brackets match.
void link(std::span<Instruction> code);

/// Runs from `pc` until the code ends or `fuel` is used up, and gives the next `pc`. An instruction
/// takes fuel by the words that it moves. Each wrap is added to `wraps`, unless that is null.
uint32_t execute(std::span<const Instruction> code, uint32_t pc, int64_t *frame, int64_t &fuel,
                 std::set<Wrap> *wraps);

} // namespace sintegrity
