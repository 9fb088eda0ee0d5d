#include "sintegrity/ast/printer.h"

#include "sintegrity/support/text.h"

#include <fmt/format.h>

namespace sintegrity {

std::string spell(const Policy &policy, TermId term) {
  return joined(policy.terms[term].atoms, " |_| ",
                [&](AtomId atom) { return policy.spell(policy.atoms[atom]); });
}

namespace ast {
namespace {

/// An expression's text, and how tightly its outermost operator binds.
struct Spelling {
  std::string text;
  int precedence;

  std::string within(int outer) && {
    return precedence < outer ? "(" + text + ")" : std::move(text);
  }
};

constexpr int tightest = 8;
constexpr int prefix = 7;
constexpr int comparison = 3;

Spelling signOf(Operation::Kind kind) {
  switch (kind) {
  case Operation::Multiply: return {"*", 6};
  case Operation::Divide: return {"/", 6};
  case Operation::Remainder: return {"%", 6};
  case Operation::Add: return {"+", 5};
  case Operation::Subtract: return {"-", 5};
  case Operation::Xor: return {"^", 4};
  case Operation::Same: return {"==", comparison};
  case Operation::Different: return {"!=", comparison};
  case Operation::Less: return {"<", comparison};
  case Operation::AtMost: return {"<=", comparison};
  case Operation::Greater: return {">", comparison};
  case Operation::AtLeast: return {">=", comparison};
  case Operation::And: return {"&&", 2};
  default: return {"||", 1};
  }
}

std::string spellRange(const Program &program, const Loop &loop) {
  if (loop.members)
    return spell(program, loop.members);
  return loop.array.empty() ? spell(program, loop.low) + ".." + spell(program, loop.high)
                            : spell(program, loop.array);
}

/// Takes the operands of an operation off the stack, and spells it.
Spelling spellOperation(const Program &program, const Operation &operation,
                        std::vector<Spelling> &stack) {
  const auto pop = [&](int outer) {
    std::string text = std::move(stack.back()).within(outer);
    stack.pop_back();
    return text;
  };
  const auto list = [&] {
    const size_t first = stack.size() - program.compounds[operation.compound].count;
    std::string text = joined(std::span(stack).subspan(first), ", ",
                              [](const Spelling &each) { return each.text; });
    stack.resize(first);
    return text;
  };
  switch (operation.kind) {
  case Operation::Name:
  case Operation::Number:
  case Operation::Misplaced: return {program.spell(operation.word), tightest};
  case Operation::Not: return {"!" + pop(prefix), prefix};
  case Operation::Negate: return {"-" + pop(prefix), prefix};
  case Operation::Field:
    return {pop(tightest).append("." + program.spell(operation.word)), tightest};
  case Operation::Key: return {program.spell(operation.word) + ": " + pop(0), tightest};
  case Operation::Record: return {"{" + list() + "}", tightest};
  case Operation::Array: return {"[" + list() + "]", tightest};
  case Operation::Call:
    return {program.spell(program.compounds[operation.compound].function) + "(" + list() + ")",
            tightest};
  case Operation::Each: {
    const Compound &each = program.compounds[operation.compound];
    return {fmt::format("[{} for {} in {}]", spell(program, each.element),
                        program.spell(each.variable),
                        spellRange(program, program.loops[each.loop])),
            tightest};
  }
  case Operation::Index: {
    const std::string index = pop(0);
    return {pop(tightest).append("[" + index + "]"), tightest};
  }
  case Operation::Choose: {
    const std::string otherwise = pop(0);
    const std::string then = pop(0);
    return {pop(1).append(" ? " + then + " : " + otherwise), 0};
  }
  default:
    const auto [sign, precedence] = signOf(operation.kind);
    const std::string right = pop(precedence + 1);
    return {
        std::move(
            pop(precedence + int(precedence == comparison)).append(" " + sign + " ").append(right)),
        precedence};
  }
}

std::string spellGiven(const Program &program, IdRange<TypeArgumentId> arguments) {
  const std::string types = joined(program.typeArguments.slice(arguments), ", ",
                                   [&](TypeId type) { return spell(program, type); });
  return types.empty() ? "" : "<" + types + ">";
}

std::string spellChannel(const Program &program, const Step &step) {
  return !step.channel.name
             ? ""
             : program.spell(step.channel) +
                   (step.member.empty() ? "" : "[" + spell(program, step.member) + "]");
}

std::string spellData(const Program &program, const Type &type) {
  if (type.kind == Type::Range)
    return spell(program, type.low) + ".." + spell(program, type.high);
  if (type.kind == Type::Array)
    return fmt::format("[{}; {}]", spell(program, program.typeArguments[type.arguments[0]]),
                       spell(program, type.high));
  return "{" +
         joined(program.options.slice(type.options), ", ",
                [&](const Option &field) {
                  return program.spell(field) + ": " + spell(program, field.next);
                }) +
         "}";
}

std::string spellBinder(const Program &program, const Step &step) {
  std::string name = program.spell(step.bound);
  for (const Expr index : program.arguments.slice(step.indices))
    name += program.operations[index[0]].kind == Operation::Field
                ? "." + program.spell(program.operations[index[0]].word)
                : "[" + spell(program, index) + "]";
  return step.cellType ? fmt::format("cell {} : {}", name, spell(program, step.cellType)) : name;
}

} // namespace

std::string spell(const Program &program, TypeId id) {
  std::string text;
  for (; program.types[id].isInfix(); id = program.continuationOf(id)) {
    const Type &type = program.types[id];
    const std::string payload = spell(program, program.payloadOf(id));
    text += type.kind == Type::Declassify ? "declassify " : "";
    text += program.types[program.payloadOf(id)].isInfix() ? "(" + payload + ")" : payload;
    text += type.level ? "[" + sintegrity::spell(program, type.level) + "]" : "";
    text += type.kind == Type::Lolli ? " -o " : " * ";
  }
  const Type &type = program.types[id];
  if (type.kind == Type::One)
    return text + "1";
  if (type.isData())
    return text + spellData(program, type);
  if (type.kind == Type::Named)
    return text + program.spell(type.definition) + spellGiven(program, type.arguments);
  const auto option = [&](OptionId each) {
    const Option &own = program.options[each];
    const bool shares =
        type.options.contains(each.next()) && program.options[each.next()].next == own.next;
    return program.spell(own) + (shares ? "" : " -> " + spell(program, own.next));
  };
  return text + (type.kind == Type::Plus ? "+{" : "&{") + joined(type.options, " | ", option) + "}";
}

std::string spell(const Program &program, Expr expr) {
  std::vector<Spelling> stack;
  for (OperationId id = expr[0]; expr.contains(id); id = id.next()) {
    const Operation &operation = program.operations[id];
    if (operation.kind == Operation::Each)
      id = operation.skipTo;
    if (operation.kind == Operation::Each || !operation.skipTo)
      stack.push_back(spellOperation(program, operation, stack));
  }
  return stack.empty() ? "" : stack.back().text;
}

std::string spell(const Program &program, const Call &call) {
  const std::string terms =
      joined(call.terms, ", ", [&](TermId term) { return sintegrity::spell(program, term); });
  return program.spell(call.callee) + spellGiven(program, call.types) +
         (call.bracketed ? "[" + terms + "]" : "");
}

std::string spell(const Program &program, const Step &step) {
  const std::string channel = spellChannel(program, step);
  // The name that it binds is its text.
  if (step.isImplicit && step.bound.name && step.kind != Step::Round)
    return program.spell(step.bound);
  if (step.partOf == Step::Declassify) {
    const Step *send = &step - (step.kind == Step::Send ? 0 : step.kind == Step::Regrade ? 1 : 2);
    return fmt::format("{}declassify {} to {}",
                       step.isImplicit ? "" : spellBinder(program, send[2]) + " = ",
                       spell(program, send->value), spellChannel(program, *send));
  }
  if (step.releases())
    return fmt::format("declassify {} to {}", spell(program, step.value), channel);
  if (step.partOf != Step::None && step.kind != Step::Loop)
    return spell(program,
                 program.steps[program.flow.loopAround(StepId(&step - &*program.steps.begin()))]);
  switch (step.kind) {
  case Step::Select:
    return fmt::format("select {} {}", channel, program.spell(program.tags[step.label]));
  case Step::Send: return fmt::format("send {} to {}", spell(program, step.value), channel);
  case Step::Receive: return fmt::format("{} = receive {}", spellBinder(program, step), channel);
  case Step::Assign:
    return spellBinder(program, step) + std::array{" = ", " += ", " -= "}[step.update] +
           spell(program, step.value);
  case Step::Wait: return "wait " + channel;
  case Step::Case: return "case " + channel;
  case Step::Close: return "close " + channel;
  case Step::Forward: return fmt::format("forward {} to {}", spell(program, step.value), channel);
  case Step::Spawn:
    return fmt::format("instantiate {} = {}({})",
                       step.isTailCall ? channel : spellBinder(program, step),
                       spell(program, program.calls[step.call]),
                       joined(program.arguments.slice(program.calls[step.call].arguments), ", ",
                              [&](Expr argument) { return spell(program, argument); }));
  case Step::Regrade: return "regrade";
  case Step::If: return "if " + spell(program, program.blocks[step.blocks[0]].condition);
  case Step::For:
    return fmt::format("for {} in {}",
                       program.spell(program.steps[program.blocks[step.blocks[0]].first()].bound),
                       spellRange(program, program.loops[step.loop]));
  case Step::Round: return spell(program, program.steps[program.blocks[step.block].owner]);
  case Step::Loop:
    for (StepId id = program.blocks[step.blocks[0]].first(); id; id = program.steps[id].next)
      if (const Step &test = program.steps[id]; test.kind == Step::If && test.partOf == Step::While)
        return "while " + spell(program, program.blocks[test.blocks[0]].condition);
    return "loop";
  case Step::Break: return "break";
  case Step::Stop: return "stop";
  case Step::Return: return "return " + spell(program, step.value);
  case Step::Hole: break;
  }
  return "...";
}

} // namespace ast
} // namespace sintegrity
