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
      : program_(program), registers_(program.registersOf(proc)), names_(names) {}

  std::string nameOf(RegisterId id);
  std::vector<Line> print(std::span<const Instruction> code);

private:
  std::string constant(SortId sort, int64_t word);
  std::string leaf(const Instruction &at);
  std::string value(const Instruction &at);

  const Program &program_;
  const Registers &registers_;
  Apart &names_;
  std::map<RegisterId, std::string> variables_;
};

} // namespace sintegrity
