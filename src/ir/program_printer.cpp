#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

#include <algorithm>
#include <fmt/format.h>
#include <unordered_set>

namespace sintegrity {
namespace {

/// Gives out names that differ from all before: `x`, then `x_1`, `y_2`.
class Apart {
public:
  std::string take(const std::string &wanted) {
    std::string name = wanted;
    while (!taken_.insert(name).second)
      name = fmt::format("{}_{}", wanted, ++suffix_);
    return name;
  }

private:
  std::unordered_set<std::string> taken_;
  size_t suffix_ = 0;
};

class Printer {
public:
  Printer(const Program &program, const Remarks &remarks)
      : program_(program), remarks_(remarks), procNames_(program.procs.size()),
        names_(program.channels.size()), open_(program.channels.size()) {}

  std::string print() {
    line(0, "secrecy");
    for (const Level &level : program_.levels)
      line(1, fmt::format("{} < ({})", program_.spell(level),
                          joined(level.ancestors, ", ",
                                 [&](const Word &word) { return program_.spell(word); })));
    line(0, "end\n");
    const std::vector<ProcId> procs = chooseProcs();
    theories(procs);
    line(0, "stype signature");
    for (const TypeDefId id : program_.typeDefs.ids()) {
      const TypeDef &definition = program_.typeDefs[id];
      line(1, fmt::format("stype {} = {}", program_.spell(definition), type(definition.body)),
           remarks_.type ? remarks_.type(id) : "");
    }
    line(0, "end\n\nproc signature");
    for (const ProcId id : procs) {
      text_ += id == procs.front() ? "" : "\n";
      proc(id);
    }
    line(0, "end\n\nexec " + instance(program_.main));
    return std::move(text_);
  }

private:
  void line(size_t depth, std::string_view code, const std::string &remark = "") {
    text_.append(2 * depth, ' ').append(code);
    text_ += remark.empty() ? "\n" : fmt::format("  (* {} *)\n", remark);
  }

  /// In the order of the text. The first copy of a process takes its name; the others, and its
  /// parts after a `regrade`, are `P_2` and `P_regraded`.
  std::vector<ProcId> chooseProcs() {
    std::vector<ProcId> procs;
    for (const ProcId id : program_.elaborated ? program_.procs.ids() : program_.writtenProcs)
      if (!program_.elaborated || !program_.procs[id].generic)
        procs.push_back(id);
    std::ranges::stable_sort(procs, {}, [&](ProcId id) { return program_.procs[id].span.begin; });
    std::unordered_set<std::string> taken;
    for (const ProcId id : program_.writtenProcs)
      taken.insert(program_.spell(program_.procs[id]));
    std::unordered_map<std::string, size_t> counts;
    for (const ProcId id : procs) {
      const Proc &proc = program_.procs[id];
      const std::string base = program_.spell(proc) + (proc.enclosing ? "_regraded" : "");
      size_t &count = counts[proc.enclosing ? " " + base : base];
      std::string &name = procNames_[id];
      do
        name = ++count == 1 ? base : fmt::format("{}_{}", base, count);
      while ((count > 1 || proc.enclosing) && !taken.insert(name).second);
    }
    return procs;
  }

  void theories(const std::vector<ProcId> &procs) {
    Apart apart;
    for (const TheoryId id : program_.theories.ids()) {
      const Theory &theory = program_.theories[id];
      if (id == program_.bare &&
          (!program_.elaborated || std::ranges::none_of(procs, [&](ProcId proc) {
            return program_.procs[proc].theory.id == id;
          })))
        continue;
      const std::string name = apart.take(id == program_.bare ? "Bare" : program_.spell(theory));
      bareName_ = name;
      line(0, fmt::format("theory {}[{}]", name, variables(theory)));
      for (const Relation &relation : theory.relations)
        line(1, spell(program_, relation) + ";");
      line(0, "end\n");
    }
  }

  std::string type(TypeId id) const { return spell(program_, id, SIZE_MAX); }

  std::string variables(const Theory &theory) const {
    return joined(theory.variables, ", ",
                  [&](VariableId id) { return program_.spell(program_.variables[id]); });
  }

  std::string label(const Label &label) const {
    if (!label)
      return "";
    const std::string confidentiality = spell(program_, label.confidentiality);
    const std::string integrity = spell(program_, label.integrity);
    return program_.elaborated && confidentiality == integrity
               ? fmt::format("[{}]", integrity)
               : fmt::format("[{}, {}]", confidentiality, integrity);
  }

  /// `callee[terms]`
  std::string instance(CallId id) const {
    const Call &call = program_.elaborated ? program_.calls[id] : program_.asWritten(id);
    if (!call.bracketed && !program_.elaborated)
      return spell(program_, call);
    return fmt::format(
        "{}[{}]", procNames_[call.callee.id],
        call.terms.empty()
            ? variables(program_.theories[program_.procs[call.callee.id].theory.id])
            : joined(call.terms, ", ", [&](TermId term) { return spell(program_, term); }));
  }

  /// Names a binding apart, unless it hides an open channel: that fault must stay in the dump.
  void bind(ChannelId id) {
    const Channel &channel = program_.channels[id];
    names_[id] = channel.shadowed && open_[channel.shadowed]
                     ? names_[channel.shadowed]
                     : channels_.take(program_.spell(channel));
    open_[id] = true;
  }

  std::string binding(const Parameter &parameter) {
    bind(parameter.channel);
    return fmt::format("{} : {}{}", names_[parameter.channel], type(parameter.type),
                       label(parameter.label));
  }

  void proc(ProcId id) {
    const Proc &proc = program_.procs[id];
    channels_ = {};
    std::string theory = proc.theory.id == program_.bare ? bareName_ : program_.spell(proc.theory);
    theory = proc.theory.id != program_.bare || program_.elaborated ? "[" + theory + "]" : "";
    line(1,
         fmt::format("proc {}{} provide ({})", procNames_[id], theory, binding(proc.provided())));
    line(3, fmt::format("using ({}){}",
                        joined(proc.used(), ", ", [&](const auto &p) { return binding(p); }),
                        proc.start ? "" : " ="));
    if (proc.start)
      line(3, fmt::format("at {} =", label(proc.start)));
    if (proc.sugared && !program_.elaborated)
      writtenBody(proc.written[0], 2);
    else
      body(id, proc.actions[0], 2);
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
      // Inference gives a tail call no channel of its own, so it stays one.
      const bool staysTail = action.tail && !program_.shorthands.empty();
      if (staysTail)
        names_[action.other.id] = nameOf(program_.actions[id.next()].channel);
      else if (action.binds())
        bind(action.other.id);
      const bool goesOn = action.continues() && !staysTail;
      std::string code = spell(program_, action, action.call ? instance(action.call) : "",
                               [&](const Ref<ChannelId> &ref) { return nameOf(ref); });
      code += goesOn ? ";" : action.kind == Action::Case ? " {" : "";
      line(depth, code, remarks_.action ? remarks_.action(proc, id) : "");
      if (!goesOn)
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

  /// A tail call may name a channel that is not there, which is for `session` to report.
  std::string nameOf(const Ref<ChannelId> &channel) const {
    return channel.id ? names_[channel.id] : program_.spell(channel);
  }

  /// In the short form a name may stand for several bindings, so none is renamed.
  void writtenBody(ActionId id, size_t depth) {
    while (id && program_.actions[id].kind != Action::Rejoin) {
      const Action &action = program_.actions[id];
      const Action &last = action.tail ? program_.actions[id.next()] : action;
      id = last.continues() ? id.next() : last.rest;
      std::string code = spell(program_, action);
      if (action.kind == Action::Case) {
        line(depth, code + " {");
        writtenBranches(action, depth);
        code = "}";
      } else if (last.rest) {
        code = fmt::format("({})", code);
      }
      line(depth, code + (id ? ";" : ""));
    }
  }

  void writtenBranches(const Action &action, size_t depth) {
    std::string labels;
    for (const BranchId id : action.branches) {
      const Branch &branch = program_.branches[id];
      labels += fmt::format("| {} ", program_.spell(branch));
      if (action.branches.contains(id.next()) &&
          program_.branches[id.next()].extent == branch.extent)
        continue;
      line(depth, std::exchange(labels, "") + "->");
      writtenBody(branch.actions[0], depth + 1);
    }
  }

  const Program &program_;
  const Remarks &remarks_;
  std::string text_;
  Table<ProcId, std::string> procNames_;
  std::string bareName_;
  Table<ChannelId, std::string> names_;
  Table<ChannelId, bool> open_;
  Apart channels_;
};

} // namespace

std::string print(const Program &program, const Remarks &remarks) {
  return Printer(program, remarks).print();
}

} // namespace sintegrity
