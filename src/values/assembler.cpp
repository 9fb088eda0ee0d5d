#include "sintegrity/values/assembler.h"

#include "sintegrity/support/limits.h"

#include <fmt/format.h>

namespace sintegrity {

void Assembler::emit(const Instruction &instruction) {
  constexpr uint64_t costOfInstruction = 30;
  budget_.spend(costOfInstruction);
  code.push_back(instruction);
}

void Assembler::enclose(size_t start) {
  code.insert(code.begin() + ptrdiff_t(start), {Instruction::Block});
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
  budget_.spend(costOfRegister);
  if ((words_ += sorts_[made.sort].words) > limits::frameWords)
    throw PastLimit{fmt::format("{} numbers or bools in one process", limits::frameWords),
                    "use smaller arrays, or share them out among several processes"};
  return id = registers.add(made);
}

} // namespace sintegrity
