#include "formula.h"

#include "sintegrity/support/text.h"

#include <fmt/format.h>

namespace sintegrity::formula {

using enum Instruction::Op;

int64_t notableWord(Random &random) {
  constexpr int64_t half = int64_t{1} << 62U;
  constexpr std::array corners{
      INT64_MAX, INT64_MAX - 1, INT64_MIN,         INT64_MIN + 1, half,        half + 1,
      -half,     half / 2 * 3,  int64_t{1} << 32U, int64_t{255},  int64_t{-1}, int64_t{-3}};
  return random.below(4) == 0 ? corners[random.below(corners.size())] : random.between(0, 6);
}

Formula generate(Random &random, std::span<const size_t> variables, unsigned depth) {
  if (depth == 0 || random.below(8) == 0)
    return random.below(4) == 0 ? constant(notableWord(random))
                                : variable(variables[random.below(variables.size())]);
  constexpr std::array ops{Add,    Add,       Add,       Subtract, Subtract, Multiply,  Multiply,
                           Divide, Remainder, Remainder, Xor,      Same,     Different, Less,
                           AtMost, Min,       Max,       If,       If,       Load};
  Formula made{ops[random.below(ops.size())]};
  while (made.operands.size() < (made.op == Load ? 4U : made.op == If ? 3U : 2U))
    made.operands.push_back(generate(random, variables, depth - 1));
  if ((made.op == Multiply || made.op == Divide || made.op == Remainder) && random.below(4) > 0)
    made.operands[1] = constant(notableWord(random));
  // Many rewrites need a part that occurs twice.
  if (made.op == If && random.below(2) == 0)
    made.operands[0] =
        apply(random.below(2) == 0 ? Less : AtMost, made.operands[1], made.operands[2]);
  else if (Formula &last = made.operands.back(); random.below(6) == 0)
    last = apply(Add, made.operands[made.operands.size() - 2], last);
  return made;
}

int64_t evaluate(const Formula &formula, std::span<const int64_t> variables) {
  if (formula.operands.empty())
    return formula.op == Constant ? formula.number : variables[formula.number];
  std::vector<int64_t> frame{0};
  for (const Formula &operand : formula.operands)
    frame.push_back(evaluate(operand, variables));
  if (formula.op == If)
    return frame[frame[1] != 0 ? 2 : 3];
  const LinkedInstruction step = formula.op == Load ? LinkedInstruction{Load, 0, 2, 1, 1, 3}
                                                    : LinkedInstruction{formula.op, 0, 1, 2};
  int64_t fuel = 10;
  execute(std::span(&step, 1), 0, frame.data(), fuel, nullptr);
  return frame[0];
}

symbolic::Term toTerm(const Formula &formula, symbolic::Terms &terms,
                      const symbolic::TermList &variables) {
  symbolic::TermList of;
  for (const Formula &operand : formula.operands)
    of.push_back(toTerm(operand, terms, variables));
  switch (formula.op) {
  case Constant: return terms.constant(formula.number);
  case Copy: return variables[formula.number];
  case Add: return terms.add(of[0], of[1]);
  case Subtract: return terms.subtract(of[0], of[1]);
  case Multiply: return terms.multiply(of[0], of[1]);
  case Divide: return terms.divide(of[0], of[1]);
  case Remainder: return terms.remainder(of[0], of[1]);
  case Xor: return terms.exclusiveOr(of);
  case Same: return terms.equal(of[0], of[1]);
  case Different: return terms.negate(terms.equal(of[0], of[1]));
  case Less: return terms.less(of[0], of[1]);
  case AtMost: return terms.negate(terms.less(of[1], of[0]));
  case Min: return terms.extreme(symbolic::Node::Least, of);
  case Max: return terms.extreme(symbolic::Node::Greatest, of);
  case If: return terms.choice(of[0], of[1], of[2]);
  default: return terms.element(of[0], std::span(of).subspan(1));
  }
}

std::string print(const Formula &formula, std::span<const std::string> variables,
                  const std::string &zero) {
  std::vector<std::string> of;
  for (const Formula &operand : formula.operands)
    of.push_back(print(operand, variables, zero));
  const std::map<Instruction::Op, std::string_view> signs{
      {Add, "+"}, {Subtract, "-"}, {Multiply, "*"},   {Divide, "/"}, {Remainder, "%"},
      {Xor, "^"}, {Same, "=="},    {Different, "!="}, {Less, "<"},   {AtMost, "<="}};
  switch (formula.op) {
  case Constant: return fmt::format("({} + {})", zero, formula.number);
  case Copy: return variables[formula.number];
  case Min: return fmt::format("min({}, {})", of[0], of[1]);
  case Max: return fmt::format("max({}, {})", of[0], of[1]);
  case If: return fmt::format("({} != 0 ? {} : {})", of[0], of[1], of[2]);
  case Load: return fmt::format("[{}, {}, {}][{}]", of[1], of[2], of[3], of[0]);
  case Same:
  case Different:
  case Less:
  case AtMost: return fmt::format("({} {} {} ? 1 : 0)", of[0], signs.at(formula.op), of[1]);
  default: return fmt::format("({} {} {})", of[0], signs.at(formula.op), of[1]);
  }
}

} // namespace sintegrity::formula
