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

constexpr int tightest = 6;
constexpr int comparison = 3;

Spelling signOf(Operation::Kind kind) {
  switch (kind) {
  case Operation::Multiply: return {"*", 5};
  case Operation::Divide: return {"/", 5};
  case Operation::Remainder: return {"%", 5};
  case Operation::Add: return {"+", 4};
  case Operation::Subtract: return {"-", 4};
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

std::string spellPostfix(const Program &program, Expr expr) {
  std::vector<Spelling> stack;
  for (const Operation &operation : program.operations.slice(expr)) {
    if (operation.kind == Operation::Name || operation.kind == Operation::Number) {
      stack.push_back({program.spell(operation.word), tightest});
    } else if (operation.kind == Operation::Not) {
      stack.back() = {"!" + std::move(stack.back()).within(tightest), tightest};
    } else if (!operation.skipTo) {
      const auto [sign, precedence] = signOf(operation.kind);
      const std::string right = std::move(stack.back()).within(precedence + 1);
      stack.pop_back();
      std::string left = std::move(stack.back()).within(precedence + int(precedence == comparison));
      stack.back() = {std::move(left.append(" " + sign + " ").append(right)), precedence};
    }
  }
  return stack.empty() ? "" : stack.back().text;
}

std::string spellGiven(const Program &program, IdRange<TypeArgumentId> arguments) {
  const std::string types = joined(program.typeArguments.slice(arguments), ", ",
                                   [&](TypeId type) { return spell(program, type); });
  return types.empty() ? "" : "<" + types + ">";
}

std::string spellRange(const Program &program, const Loop &loop) {
  return loop.members ? spell(program, loop.members)
                      : spell(program, loop.low) + ".." + spell(program, loop.high);
}

std::string spellBinder(const Program &program, const Step &step) {
  const std::string &name = program.spell(step.bound);
  return step.cellType ? fmt::format("cell {} : {}", name, spell(program, step.cellType)) : name;
}

} // namespace

std::string spell(const Program &program, TypeId id) {
  std::string text;
  for (; program.types[id].isInfix(); id = program.continuationOf(id)) {
    const Type &type = program.types[id];
    const std::string payload = spell(program, program.payloadOf(id));
    text += program.types[program.payloadOf(id)].isInfix() ? "(" + payload + ")" : payload;
    text += type.kind == Type::Tensor ? " * " : " -o ";
  }
  const Type &type = program.types[id];
  if (type.kind == Type::One)
    return text + "1";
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

std::string spell(const Program &program, Expr expr) { return spellPostfix(program, expr); }

std::string spell(const Program &program, const Call &call) {
  const std::string terms =
      joined(call.terms, ", ", [&](TermId term) { return sintegrity::spell(program, term); });
  return program.spell(call.callee) + spellGiven(program, call.types) +
         (call.bracketed ? "[" + terms + "]" : "");
}

std::string spell(const Program &program, const Step &step) {
  const std::string channel = step.channel.name ? program.spell(step.channel) : "";
  switch (step.kind) {
  case Step::Select:
    return fmt::format("select {} {}", channel, program.spell(program.tags[step.label]));
  case Step::Send: return fmt::format("send {} to {}", spell(program, step.value), channel);
  case Step::Receive: return fmt::format("{} = receive {}", spellBinder(program, step), channel);
  case Step::Assign: return spellBinder(program, step) + " = " + spell(program, step.value);
  case Step::Wait: return "wait " + channel;
  case Step::Case: return "case " + channel;
  case Step::Close: return "close " + channel;
  case Step::Forward: return fmt::format("forward {} to {}", spell(program, step.value), channel);
  case Step::Spawn:
    return fmt::format("instantiate {} = {}({})",
                       program.spell(step.isTailCall ? step.channel : step.bound),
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
  case Step::Hole: break;
  }
  return "...";
}

} // namespace ast
} // namespace sintegrity
