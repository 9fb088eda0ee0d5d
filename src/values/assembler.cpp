#include "sintegrity/values/assembler.h"

#include "sintegrity/support/limits.h"

#include <fmt/format.h>

namespace sintegrity {

void Assembler::emit(const Instruction &instruction) {
  constexpr uint64_t costOfInstruction = 30;
  budget_.spend(costOfInstruction);
  code.push_back(instruction);
}

void Assembler::emitForLeaves(Instruction instruction, SortId sort) {
  for (size_t left = std::max<size_t>(sorts_[sort].leaves.size(), 1); left > 0; --left) {
    emit(instruction);
    instruction.target = instruction.target.next();
    instruction.left = instruction.left ? instruction.left.next() : RegisterId();
  }
}

void Assembler::enclose(size_t start, Instruction::Op bracket) {
  code.insert(code.begin() + ptrdiff_t(start), {bracket});
  for (auto probe = probes.rbegin(); probe != probes.rend() && probe->pc > start; ++probe)
    ++probe->pc;
  emit({Instruction::End});
}

void Assembler::truncate(size_t size) {
  code.resize(size);
  while (!probes.empty() && probes.back().pc > size)
    probes.pop_back();
}

RegisterId Assembler::registerFor(Locations &locations, uint32_t key, const Register &made) {
  constexpr uint64_t costOfRegister = 40;
  RegisterId &id = locations[uint64_t{key} << 32U | made.sort.index];
  if (id)
    return id;
  budget_.spend(costOfRegister * (1 + sorts_[made.sort].leaves.size()));
  if ((words_ += sorts_[made.sort].words) > limits::frameWords)
    throw PastLimit{fmt::format("{} numbers or bools in one process", limits::frameWords),
                    "use smaller arrays, or share them out among several processes"};
  id = RegisterId(registers.size());
  if (size_t leaf = 0; sorts_[made.sort].hasRecords() && &locations != &packed_)
    addLeaves(made, made.sort, made.name ? names_[made.name] : "", leaf);
  else
    registers.add(made);
  return id;
}

/// Each is named by its path, as in `order.price`.
void Assembler::addLeaves(const Register &whole, SortId part, const std::string &name,
                          size_t &leaf) {
  if (!sorts_[part].hasRecords())
    registers.add({sorts_[whole.sort].leaves[leaf++], whole.name ? names_.intern(name) : Name(),
                   whole.isScratch});
  else if (sorts_[part].element)
    addLeaves(whole, sorts_[part].element, name, leaf);
  for (const Field &field : sorts_[part].fields)
    addLeaves(whole, field.sort, name + "." + field.name, leaf);
}

} // namespace sintegrity
