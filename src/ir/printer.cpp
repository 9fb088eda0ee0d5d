#include "sintegrity/ir/printer.h"

#include "sintegrity/support/text.h"

#include <fmt/format.h>

namespace sintegrity {
namespace {

void appendType(std::string &text, const Program &program, TypeId id, size_t limit) {
  for (; program.types[id].carriesChannel(); id = program.types[id].next) {
    if (text.size() > limit)
      return;
    const Type &type = program.types[id];
    const bool nested = program.types[type.payload].carriesChannel();
    text += nested ? "(" : "";
    appendType(text, program, type.payload, limit);
    text.append(nested ? ")" : "").append(type.kind == Type::Tensor ? " * " : " -o ");
  }
  const Type &type = program.types[id];
  if (!type.isChoice()) {
    text += type.kind == Type::One ? "1" : program.spell(type.definition);
    return;
  }
  std::string_view before = type.kind == Type::Plus ? "+{" : "&{";
  for (const OptionId option : type.options) {
    if (text.size() > limit)
      return;
    text.append(std::exchange(before, " | ")).append(program.spell(program.options[option]));
    appendType(text += " -> ", program, program.options[option].next, limit);
  }
  text += "}";
}

} // namespace

std::string spell(const Program &program, TypeId type, size_t limit) {
  std::string text;
  appendType(text, program, type, limit);
  return clip(text, limit);
}

std::string spell(const Program &program, TermId term) {
  return joined(program.terms[term].atoms, " |_| ",
                [&](AtomId atom) { return program.spell(program.atoms[atom]); });
}

std::string spell(const Program &program, const Relation &relation) {
  return fmt::format("{} <= {}", spell(program, relation.lower), spell(program, relation.upper));
}

std::string spell(const Program &program, const Call &call) {
  const std::string terms =
      joined(call.terms, ", ", [&](TermId term) { return spell(program, term); });
  return program.spell(call.callee) + (call.bracketed ? "[" + terms + "]" : "");
}

std::string spell(const Program &program, const Action &action, const std::string &instance,
                  const ChannelNamer &name) {
  switch (action.kind) {
  case Action::Select:
    return fmt::format("select {} {}", name(action.channel), program.spell(action.tag));
  case Action::Send: return fmt::format("send {} to {}", name(action.other), name(action.channel));
  case Action::Receive:
    return fmt::format("{} = receive {}", name(action.other), name(action.channel));
  case Action::Wait: return "wait " + name(action.channel);
  case Action::Case: return "case " + name(action.channel);
  case Action::Close: return "close " + name(action.channel);
  case Action::Forward:
    return fmt::format("forward {} to {}", name(action.other), name(action.channel));
  case Action::Spawn:
    return fmt::format("instantiate {} = {}({})", name(action.other), instance,
                       joined(program.calls[action.call].arguments, ", ", name));
  case Action::Regrade: return "regrade";
  default: return "...";
  }
}

std::string spell(const Program &program, const Action &action) {
  if (program.isRegrade(action))
    return "regrade";
  return spell(program, action, action.call ? spell(program, program.asWritten(action.call)) : "",
               [&](const Word &channel) { return program.spell(channel); });
}

} // namespace sintegrity
