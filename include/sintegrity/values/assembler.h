#pragma once

#include "sintegrity/core/code.h"
#include "sintegrity/support/budget.h"

#include <unordered_map>

namespace sintegrity {

/// Writes code for one instance of a process, and gives out its registers. A variable has one
/// register for each sort that it takes, so equal steps give equal code in every copy.
class Assembler {
public:
  Assembler(const Sorts &sorts, Budget &budget) : sorts_(sorts), budget_(budget) {}

  /// `variable` is any number that tells it from the others.
  uint32_t home(uint32_t variable, Name name, SortId sort) {
    return registerFor(homes_, variable, name, sort);
  }

  /// Temporaries form a stack, which each step leaves as it found it.
  uint32_t temporary(SortId sort) { return temporaryAt(temporaries++, sort); }
  uint32_t temporaryAt(uint32_t position, SortId sort) {
    return registerFor(stack_, position, {}, sort);
  }

  void emit(const Instruction &instruction);

  uint32_t temporaries = 0;
  std::vector<Instruction> code;
  FrameLayout layout;

private:
  using Addresses = std::unordered_map<uint64_t, uint32_t>;

  uint32_t registerFor(Addresses &addresses, uint32_t key, Name name, SortId sort);

  const Sorts &sorts_;
  Budget &budget_;
  Addresses homes_;
  Addresses stack_;
};

} // namespace sintegrity
