#include "sintegrity/values/compilation.h"

#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity {

Fault unsettled(const ast::Program &ast, const Word &name, ast::StepId since) {
  Fault fault{&code::wrongSort,
              name.span,
              fmt::format("'{}' is not bound at one sort on every way to here", ast.spell(name)),
              "the checker cannot know which way data takes; give the name a value of that sort "
              "before the 'if' or 'for'",
              {}};
  if (since)
    fault.notes.push_back({ast.steps[since].span, "it is bound here on one way"});
  return fault;
}

Compilation::Nesting::Nesting(Compilation &compilation) : depth_(compilation.depth_) {
  if (depth_ == limits::pureNesting)
    throw PastLimit{
        fmt::format("{} calls and blocks on data inside one another", limits::pureNesting),
        "compute the inner parts first, and keep their results in variables"};
  ++depth_;
}

Operand Compilation::fail(Fault why) {
  constexpr size_t keptAtEachEnd = 3;
  if (fault)
    return {};
  why.isInProcess = frames.size() == 1;
  for (size_t i = frames.size(); i-- > 1;) {
    if (i > keptAtEachEnd && i + keptAtEachEnd < frames.size())
      continue;
    const Frame &call = frames[i];
    std::vector<std::string> arguments;
    for (const ast::Binding &parameter : ast.header(*call.function))
      arguments.push_back(fmt::format("'{}' is {}", ast.spell(parameter),
                                      describe(call.arguments[arguments.size()])));
    why.notes.push_back(
        {call.call, fmt::format("in this call of '{}'{}", ast.spell(*call.function),
                                arguments.empty() ? "" : ", " + prose(arguments, "and"))});
  }
  fault = std::move(why);
  return {};
}

SortId Compilation::sortOf(const Operand &operand) const {
  if (operand.isData() || !operand.known.name)
    return operand.isData() ? operand.sort : Sorts::number;
  return operand.known == true_ || operand.known == false_ ? Sorts::boolean : SortId();
}

std::string Compilation::describe(const Operand &operand) const {
  if (operand.isData())
    return describeSort(sorts, operand.sort);
  const std::string word = operand.known.spell(names);
  return sortOf(operand) || isNumeral(word) ? word : "the name " + quote(word);
}

Operand Compilation::compute(Instruction instruction, SortId sort) {
  instruction.target = assembler.temporary(sort);
  assembler.emitForLeaves(instruction, sort);
  return {{}, sort, instruction.target, instruction.span, !sorts[sort].hasRecords()};
}

RegisterId Compilation::registerOf(const Operand &operand) {
  if (operand.isData())
    return operand.location;
  const RegisterId location =
      assembler.temporary(operand.known.name ? Sorts::boolean : Sorts::number);
  store(operand, location);
  return location;
}

void Compilation::store(const Operand &operand, RegisterId target) {
  std::vector<Instruction> &code = assembler.code;
  if (!operand.isData())
    assembler.emit({.op = Instruction::Constant,
                    .target = target,
                    .constant = operand.known == true_ ? 1 : operand.known.number});
  else if (operand.isFresh && !code.empty() &&
           code.back().description().effect == Instruction::Writes &&
           code.back().target == operand.location)
    code.back().target = target;
  else if (operand.location != target)
    assembler.emitForLeaves({.op = Instruction::Copy, .target = target, .left = operand.location},
                            operand.sort);
}

void Compilation::assign(const Operand &operand, RegisterId target, Span span) {
  if (operand.isData() && sorts[operand.sort].hasRecords())
    return assembler.emitForLeaves(
        {.op = Instruction::Copy, .target = target, .left = operand.location, .assignment = span},
        operand.sort);
  store(operand, target);
  const std::vector<Instruction> &code = assembler.code;
  if (code.empty() || code.back().target != target || !code.back().assignment.empty())
    assembler.emit({.op = Instruction::Copy, .target = target, .left = target});
  assembler.code.back().assignment = span;
}

void Compilation::pack(const Operand &operand, RegisterId packed) {
  if (!operand.isData() || !sorts[operand.sort].hasRecords())
    return store(operand, packed);
  assembler.emit({.op = Instruction::Clear, .target = packed});
  for (uint32_t leaf = 0; leaf < sorts[operand.sort].leaves.size(); ++leaf)
    assembler.emit({.op = Instruction::StoreAt,
                    .target = packed,
                    .left = RegisterId(operand.location.index + leaf),
                    .constant = leaf});
}

Operand Compilation::unpack(const Operand &packed) {
  if (!sorts[packed.sort].hasRecords())
    return packed;
  const RegisterId first = assembler.temporary(packed.sort);
  for (uint32_t leaf = 0; leaf < sorts[packed.sort].leaves.size(); ++leaf)
    assembler.emit({.op = Instruction::LoadAt,
                    .target = RegisterId(first.index + leaf),
                    .left = packed.location,
                    .constant = leaf});
  return {{}, packed.sort, first, packed.span};
}

Operand Compilation::load(const Literal &literal, Span span) {
  if (!literal.sort)
    return {literal.known};
  Instruction fill{.op = Instruction::Literal,
                   .target = assembler.temporary(literal.sort),
                   .constant = literal.offset};
  const Operand all{{}, literal.sort, fill.target, span, !sorts[literal.sort].hasRecords()};
  for (const SortId leaf : sorts.leavesOf(literal.sort)) {
    assembler.emit(fill);
    fill.target = fill.target.next();
    fill.constant += sorts[leaf].words;
  }
  return all;
}

} // namespace sintegrity
