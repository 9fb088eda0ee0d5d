#pragma once

#include "apart.h"
#include "sintegrity/ir/program.h"

namespace sintegrity {

/// Writes the data of one process as pure steps, with a variable for each register.
class CodePrinter {
public:
  struct Line {
    size_t depth;
    std::string text;
  };

  CodePrinter(const Program &program, const Proc &proc, Apart &names)
      : program_(program), layout_(program.data.layouts[proc.layout]), names_(names) {}

  std::string nameOf(DatumId datum) { return nameAt(program_.data.datums[datum].address); }
  std::vector<Line> print(std::span<const Instruction> code);

private:
  const FrameLayout::Register &registerAt(uint32_t address) const;
  std::string nameAt(uint32_t address);
  std::string constant(SortId sort, int64_t word);
  std::string value(const Instruction &at);

  const Program &program_;
  const FrameLayout &layout_;
  Apart &names_;
  std::map<uint32_t, std::string> variables_;
};

} // namespace sintegrity
