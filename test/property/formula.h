// Random expressions over numbered variables, for the properties of the symbolic layer.
#pragma once

#include "sintegrity/core/execution.h"
#include "sintegrity/support/random.h"
#include "sintegrity/symbolic/terms.h"

namespace sintegrity::formula {

struct Formula {
  /// An operator of the interpreter. Constant and Copy are leaves, If is `a != 0 ? b : c`, and Load
  /// picks by its first operand among the others.
  Instruction::Op op = Instruction::Constant;
  /// A constant, or the number of a variable.
  int64_t number = 0;
  std::vector<Formula> operands{};
};

inline Formula constant(int64_t value) { return {Instruction::Constant, value}; }
inline Formula variable(size_t number) { return {Instruction::Copy, int64_t(number)}; }
inline Formula apply(Instruction::Op op, Formula a, Formula b) {
  return {op, 0, {std::move(a), std::move(b)}};
}

/// Mostly small, and else at a corner of 64 bits.
int64_t notableWord(Random &random);
Formula generate(Random &random, std::span<const size_t> variables, unsigned depth);

/// By the interpreter, one instruction at a time.
int64_t evaluate(const Formula &formula, std::span<const int64_t> variables);
symbolic::Term toTerm(const Formula &formula, symbolic::Terms &terms,
                      const symbolic::TermList &variables);
/// A constant is written as data, which `zero` must be, so that it may overflow.
std::string print(const Formula &formula, std::span<const std::string> variables,
                  const std::string &zero);

} // namespace sintegrity::formula
