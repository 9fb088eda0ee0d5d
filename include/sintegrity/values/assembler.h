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
  RegisterId home(uint32_t variable, const Register &made) {
    return registerFor(homes_, variable, made);
  }
  /// Temporaries form a stack, which each step leaves as it found it.
  RegisterId temporary(SortId sort) { return temporaryAt(temporaries++, sort); }
  RegisterId temporaryAt(uint32_t position, SortId sort) {
    return registerFor(stack_, position, {sort, {}, true});
  }
  void emit(const Instruction &instruction);
  /// Puts a Block round the code from `start` on.
  void enclose(size_t start);
  void truncate(size_t size);

  /// For an editor: the name at `offset` stands for a register, just before an instruction.
  struct Probe {
    uint32_t offset;
    uint32_t pc;
    RegisterId location;
  };

  uint32_t temporaries = 0;
  std::vector<Instruction> code;
  std::vector<Probe> probes;
  Registers registers;

private:
  using Locations = std::unordered_map<uint64_t, RegisterId>;
  RegisterId registerFor(Locations &locations, uint32_t key, const Register &made);

  const Sorts &sorts_;
  Budget &budget_;
  size_t words_ = 0;
  Locations homes_;
  Locations stack_;
};

} // namespace sintegrity
