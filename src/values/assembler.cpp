#include "sintegrity/values/assembler.h"

#include "sintegrity/support/limits.h"

#include <fmt/format.h>

namespace sintegrity {

void Assembler::emit(const Instruction &instruction) {
  constexpr uint64_t costOfInstruction = 30;
  budget_.spend(costOfInstruction);
  code.push_back(instruction);
}

uint32_t Assembler::registerFor(Addresses &addresses, uint32_t key, Name name, SortId sort) {
  constexpr uint64_t costOfRegister = 40;
  const auto [entry, isNew] =
      addresses.try_emplace(uint64_t{key} << 32U | sort.index, layout.words);
  if (!isNew)
    return entry->second;
  budget_.spend(costOfRegister);
  if (layout.words + size_t{sorts_[sort].words} > limits::frameWords)
    throw PastLimit{fmt::format("{} numbers or bools in one process", limits::frameWords),
                    "use smaller arrays, or share them out among several processes"};
  layout.registers.push_back({layout.words, sort, name});
  layout.words += sorts_[sort].words;
  return entry->second;
}

} // namespace sintegrity
