#include "sintegrity/ir/printer.h"

#include "sintegrity/support/text.h"

#include <fmt/format.h>

namespace sintegrity {
namespace {

void appendType(std::string &text, const Program &program, TypeId id, size_t limit) {
  const auto isInfix = [&](TypeId each) {
    return program.types[each].carriesChannel() || program.types[each].enumeration ||
           program.types[each].data;
  };
  while (isInfix(id)) {
    if (text.size() > limit)
      return;
    const Type &type = program.types[id];
    const auto after = [&](const Type &each) {
      return each.enumeration ? program.options[each.options[0]].next : each.next;
    };
    text += type.releases ? "declassify " : "";
    if (type.data) {
      text += program.spell(program.data.types[type.data]);
      text += type.level ? "[" + program.spell(program.levels[type.level]) + "]" : "";
    } else if (type.enumeration) {
      text += program.spell(program.enums[type.enumeration]);
    } else {
      text += isInfix(type.payload) ? "(" : "";
      appendType(text, program, type.payload, limit);
      text += isInfix(type.payload) ? ")" : "";
    }
    const bool receives =
        type.kind == Type::Lolli || type.kind == Type::With || type.kind == Type::DataLolli;
    text += receives && !type.releases ? " -o " : " * ";
    id = after(type);
  }
  const Type &type = program.types[id];
  if (!type.isChoice()) {
    text += type.kind == Type::One ? "1"
            : type.definition      ? program.spell(program.typeDefs[type.definition])
                                   : "?";
    return;
  }
  std::string_view before = type.kind == Type::Plus ? "+{" : "&{";
  for (const OptionId option : type.options) {
    if (text.size() > limit)
      return;
    text.append(std::exchange(before, " | ")).append(program.spell(program.options[option]));
    const TypeId next = program.options[option].next;
    if (!type.options.contains(option.next()) || !program.options[option.next()].sharesNext)
      appendType(text += " -> ", program, next, limit);
  }
  text += "}";
}

} // namespace

std::string spell(const Program &program, TypeId type, size_t limit) {
  std::string text;
  appendType(text, program, type, limit);
  return clip(text, limit);
}

std::string spell(const Program &program, TermId term) { return spell(program.ast, term); }

std::string spell(const Program &program, const Relation &relation) {
  return fmt::format("{} <= {}", spell(program, relation.lower), spell(program, relation.upper));
}

std::string spell(const Program &program, Cursor at, const std::string &instance,
                  const ChannelNamer &name) {
  const Action &action = program.actions[at.action];
  const auto channel = [&] { return name(program.writtenChannel(action)); };
  const auto other = [&] { return name(program.writtenOther(action)); };
  switch (action.kind) {
  case Action::Select:
  case Action::Release:
    return fmt::format("select {} {}", channel(), program.names[program.labelAt(at)]);
  case Action::Send: return fmt::format("send {} to {}", other(), channel());
  case Action::Receive: return fmt::format("{} = receive {}", other(), channel());
  case Action::Wait: return "wait " + channel();
  case Action::Case: return "case " + channel();
  case Action::Close: return "close " + channel();
  case Action::Forward: return fmt::format("forward {} to {}", other(), channel());
  case Action::Spawn:
  case Action::Regrade:
    return fmt::format("instantiate {} = {}({})", other(), instance,
                       joined(program.argumentsOf(action), ", ", name));
  default: return "...";
  }
}

std::string spell(const Program &program, const Action &action) {
  const ActionOrigin origin = program.originOf(action);
  if (program.movesCell(action))
    return (origin.role == ActionOrigin::Box ? "box " : "unbox ") +
           program.spell(action.call ? action.bound : action.channel);
  if (action.tail && action.kind == Action::Forward)
    return fmt::format("forward {0} to {0}", program.spell(program.writtenChannel(action)));
  return origin.step ? spell(program.ast, program.ast.steps[origin.step]) : "...";
}

std::string spell(const std::vector<NamedValue> &values, const Names &names) {
  std::vector<std::string> equations;
  equations.reserve(values.size());
  for (const auto &[name, value] : values)
    equations.push_back(names[name] + " = " + value.spell(names));
  return prose(equations, "and");
}

std::string spellArguments(const Program &program, const ProcOrigin &origin) {
  const Instantiation &given = program.instantiationOf(origin);
  std::vector<std::string> arguments;
  arguments.reserve(given.types.size() + given.values.size());
  for (const auto &[parameter, type] : given.types)
    arguments.push_back(program.names[parameter] + " = " + type);
  for (const NamedValue &value : given.values)
    arguments.push_back(spell({value}, program.names));
  return arguments.empty() ? "" : prose(arguments, "and");
}

void noteInstance(Diagnostic &error, const Program &program, ProcId proc) {
  const ProcOrigin &origin = program.originOf(proc);
  if (const std::string arguments = spellArguments(program, origin); !arguments.empty())
    error.note(program.instantiationOf(origin).use,
               fmt::format("this use makes the copy of '{}' with {}",
                           program.spell(program.procs[proc]), arguments));
}

} // namespace sintegrity
