#include "sintegrity/ir/printer.h"

#include "sintegrity/support/text.h"

#include <fmt/core.h>
#include <unordered_set>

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

std::string spellTerms(const Program &program, const Call &call) {
  return joined(call.terms, ", ", [&](TermId term) { return spell(program, term); });
}

template <class Rename>
std::string spellAction(const Program &program, const Action &action, const std::string &terms,
                        const Rename &name) {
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
  case Action::Spawn: {
    const Call &call = program.calls[action.call];
    return fmt::format("instantiate {} = {}[{}]({})", name(action.other),
                       program.spell(call.callee), terms, joined(call.arguments, ", ", name));
  }
  case Action::Hole: break;
  }
  return "...";
}

class Printer {
public:
  Printer(const Program &program, const Remarks &remarks)
      : program_(program), remarks_(remarks), names_(program.channels.size()),
        open_(program.channels.size()) {}

  std::string print() {
    line(0, "secrecy");
    for (const Level &level : program_.levels)
      line(1, fmt::format("{} < ({})", program_.spell(level),
                          joined(level.ancestors, ", ",
                                 [&](const Word &word) { return program_.spell(word); })));
    line(0, "end\n");
    for (const Theory &theory : program_.theories) {
      line(0, fmt::format("theory {}[{}]", program_.spell(theory), variables(theory)));
      for (const Relation &relation : theory.relations)
        line(1, spell(program_, relation) + ";");
      line(0, "end\n");
    }
    line(0, "stype signature");
    for (const TypeDefId id : program_.typeDefs.ids()) {
      const TypeDef &definition = program_.typeDefs[id];
      line(1, fmt::format("stype {} = {}", program_.spell(definition), type(definition.body)),
           remarks_.type ? remarks_.type(id) : "");
    }
    line(0, "end\n\nproc signature");
    for (const ProcId id : program_.procs.ids())
      proc(id);
    const Call &main = program_.calls[program_.main];
    line(0, fmt::format("end\n\nexec {}[{}]", program_.spell(main.callee),
                        spellTerms(program_, main)));
    return std::move(text_);
  }

private:
  void line(size_t depth, std::string_view code, const std::string &remark = "") {
    text_.append(2 * depth, ' ').append(code);
    text_ += remark.empty() ? "\n" : fmt::format("  (* {} *)\n", remark);
  }

  std::string type(TypeId id) const { return spell(program_, id, SIZE_MAX); }

  std::string variables(const Theory &theory) const {
    return joined(theory.variables, ", ",
                  [&](VariableId id) { return program_.spell(program_.variables[id]); });
  }

  std::string label(const Label &label) const {
    return fmt::format("[{}, {}]", spell(program_, label.confidentiality),
                       spell(program_, label.integrity));
  }

  /// Names a binding apart, unless it hides an open channel: that fault must stay in the dump.
  void bind(ChannelId id) {
    const Channel &channel = program_.channels[id];
    std::string name = program_.spell(channel);
    if (channel.shadowed && open_[channel.shadowed])
      name = names_[channel.shadowed];
    else
      while (!taken_.insert(name).second)
        name = fmt::format("{}_{}", program_.spell(channel), ++suffix_);
    names_[id] = name;
    open_[id] = true;
  }

  std::string binding(const Parameter &parameter) {
    bind(parameter.channel);
    return fmt::format("{} : {}{}", names_[parameter.channel], type(parameter.type),
                       label(parameter.label));
  }

  void proc(ProcId id) {
    const Proc &proc = program_.procs[id];
    taken_ = {};
    suffix_ = 0;
    text_ += id.index == 0 ? "" : "\n";
    line(1, fmt::format("proc {}[{}] provide ({})", program_.spell(proc),
                        program_.spell(proc.theory), binding(proc.provided())));
    line(3, fmt::format("using ({})",
                        joined(proc.used(), ", ", [&](const auto &p) { return binding(p); })));
    line(3, fmt::format("at {} =", label(proc.start)));
    body(id, proc.actions[0], 2);
  }

  std::string terms(const Action &action) const {
    if (action.kind != Action::Spawn)
      return "";
    const Call &call = program_.calls[action.call];
    return call.terms.empty() ? variables(program_.theories[program_.callee(action).theory.id])
                              : spellTerms(program_, call);
  }

  void body(ProcId proc, ActionId id, size_t depth) {
    std::vector<ChannelId> gone;
    for (;; id = id.next()) {
      const Action &action = program_.actions[id];
      program_.forEachConsumed(action, [&](const Ref<ChannelId> &channel) {
        if (open_[channel.id])
          gone.push_back(channel.id);
        open_[channel.id] = false;
      });
      if (action.binds())
        bind(action.other.id);
      std::string code = spellAction(program_, action, terms(action),
                                     [&](const Ref<ChannelId> &ref) { return names_[ref.id]; });
      code += action.continues() ? ";" : action.kind == Action::Case ? " {" : "";
      line(depth, code, remarks_.action ? remarks_.action(proc, id) : "");
      if (!action.continues())
        break;
    }
    for (const BranchId branch : program_.actions[id].branches) {
      line(depth, fmt::format("| {} ->", program_.spell(program_.branches[branch])));
      body(proc, program_.branches[branch].actions[0], depth + 1);
    }
    if (program_.actions[id].kind == Action::Case)
      line(depth, "}");
    for (const ChannelId channel : gone)
      open_[channel] = true;
  }

  const Program &program_;
  const Remarks &remarks_;
  std::string text_;
  Table<ChannelId, std::string> names_;
  Table<ChannelId, bool> open_;
  std::unordered_set<std::string> taken_;
  size_t suffix_ = 0;
};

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

std::string spell(const Program &program, const Action &action) {
  const auto name = [&](const Word &channel) { return program.spell(channel); };
  return spellAction(program, action,
                     action.call ? spellTerms(program, program.calls[action.call]) : "", name);
}

std::string print(const Program &program, const Remarks &remarks) {
  return Printer(program, remarks).print();
}

} // namespace sintegrity
