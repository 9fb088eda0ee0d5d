#pragma once

#include "sintegrity/core/code.h"
#include "sintegrity/support/budget.h"

#include <unordered_map>

namespace sintegrity {

/// Writes code for one instance of a process, and gives out its registers. A variable has one
/// register for each sort that it takes, so equal steps give equal code in every copy. Data with
/// records has one for each leaf, in a row, and goes by the first.
class Assembler {
public:
  Assembler(const Sorts &sorts, Names &names, Budget &budget)
      : sorts_(sorts), names_(names), budget_(budget) {}

  /// `variable` is any number that tells it from the others.
  RegisterId home(uint32_t variable, const Register &made) {
    return registerFor(homes_, variable, made);
  }
  /// One register for all leaves.
  RegisterId packed(uint32_t variable, const Register &made) {
    return registerFor(packed_, variable, made);
  }
  /// Temporaries form a stack, which each step leaves as it found it.
  RegisterId temporary(SortId sort) { return temporaryAt(temporaries++, sort); }
  RegisterId temporaryAt(uint32_t position, SortId sort) {
    return registerFor(stack_, position, {sort, {}, true});
  }
  void emit(const Instruction &instruction);
  /// Once for each leaf of a sort: `target` and `left` go from leaf to leaf.
  void emitForLeaves(Instruction instruction, SortId sort);
  /// Puts a Block or a Function round the code from `start` on.
  void enclose(size_t start, Instruction::Op bracket);
  void truncate(size_t size);

  /// For an editor: the name at `offset` stands for a register, just before an instruction.
  struct Probe {
    uint32_t offset;
    uint32_t pc;
    RegisterId location;
    SortId sort;
  };

  uint32_t temporaries = 0;
  std::vector<Instruction> code;
  std::vector<Probe> probes;
  Registers registers;

private:
  using Locations = std::unordered_map<uint64_t, RegisterId>;
  RegisterId registerFor(Locations &locations, uint32_t key, const Register &made);

  void addLeaves(const Register &whole, SortId part, const std::string &name, size_t &leaf);

  const Sorts &sorts_;
  Names &names_;
  Budget &budget_;
  size_t words_ = 0;
  Locations homes_;
  Locations packed_;
  Locations stack_;
};

} // namespace sintegrity
