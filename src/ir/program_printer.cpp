#include "code_printer.h"
#include "merge_finder.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/budget.h"
#include "sintegrity/support/limits.h"
#include "sintegrity/support/text.h"
#include "type_printer.h"

#include <algorithm>
#include <fmt/format.h>
#include <unordered_set>

namespace sintegrity {
namespace {

class Printer {
public:
  Printer(const Program &program, const Remarks &remarks)
      : program_(program), remarks_(remarks), procNames_(program.procs.size()), types_(program),
        merges_(program), names_(program.channels.size()), open_(program.channels.size()),
        stepsLeft_(program.actions.size() + limits::dumpedSteps) {}

  std::string print() {
    line(0, "secrecy");
    for (const Level &level : program_.levels)
      line(1, fmt::format("{} < ({})", types_.level(program_.levels.idOf(level)),
                          joined(level.ancestors, ", ",
                                 [&](const Ref<LevelId> &each) { return types_.level(each.id); })));
    line(0, "end\n");
    const std::vector<ProcId> procs = chooseProcs();
    theories(procs);
    line(0, "stype signature");
    for (const auto &[text, definition] : types_.definitions())
      line(1, text, definition && remarks_.type ? remarks_.type(definition) : "");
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
    // Deep branches are mostly indentation, and a larger file could not be read back.
    if (text_.size() + 2 * depth + code.size() > limits::fileBytes)
      throw PastLimit{fmt::format("{} MiB written out", limits::fileBytes >> 20U)};
    text_.append(2 * depth, ' ').append(code);
    text_ += remark.empty() ? "\n" : fmt::format("  (* {} *)\n", remark);
  }

  /// In the order of the text. The first copy of a process takes its name; the others, and its
  /// parts after a `regrade`, are `P_2` and `P_regraded`.
  std::vector<ProcId> chooseProcs() {
    std::vector<ProcId> procs;
    for (const ProcId id : program_.procs.ids())
      if (!program_.procs[id].generic)
        procs.push_back(id);
    std::ranges::stable_sort(procs, {}, [&](ProcId id) { return program_.procs[id].span.begin; });
    std::unordered_set<std::string> taken;
    for (const ast::Proc &definition : program_.ast.procs)
      taken.insert(program_.spell(definition));
    std::unordered_map<std::string, size_t> counts;
    for (const ProcId id : procs) {
      const Proc &proc = program_.procs[id];
      const ProcOrigin::Kind kind = program_.originOf(proc).kind;
      const bool invented = kind != ProcOrigin::Definition;
      const std::string base = program_.spell(proc) +
                               (program_.actions[proc.actions[0]].kind == Action::Stop ? "_stopped"
                                : kind == ProcOrigin::Part                             ? "_regraded"
                                                                                       : "");
      size_t &count = counts[invented ? " " + base : base];
      std::string &name = procNames_[id];
      do
        name = ++count == 1 ? base : fmt::format("{}_{}", base, count);
      while ((count > 1 || invented) && !taken.insert(name).second);
    }
    return procs;
  }

  void theories(const std::vector<ProcId> &procs) {
    Apart apart;
    for (const TheoryId id : program_.theories.ids()) {
      const Theory &theory = program_.theories[id];
      if (id == program_.ast.bare && std::ranges::none_of(procs, [&](ProcId proc) {
            return program_.procs[proc].theory.id == id;
          }))
        continue;
      const std::string name =
          apart.take(id == program_.ast.bare ? "Bare" : program_.spell(theory));
      bareName_ = name;
      line(0, fmt::format("theory {}[{}]", name, variables(theory)));
      for (const Relation &relation : theory.relations)
        line(1, term(relation.lower) + " <= " + term(relation.upper) + ";");
      line(0, "end\n");
    }
  }

  std::string variables(const Theory &theory) const {
    return joined(theory.variables, ", ",
                  [&](VariableId id) { return program_.spell(program_.variables[id]); });
  }

  std::string term(TermId id) const {
    return joined(program_.atoms.slice(program_.terms[id].atoms), " |_| ", [&](const Atom &atom) {
      return atom.level ? types_.level(atom.level) : program_.spell(atom);
    });
  }

  std::string label(const Label &label) const {
    assert(label);
    const std::string confidentiality = term(label.confidentiality);
    const std::string integrity = term(label.integrity);
    return program_.elaborated && confidentiality == integrity
               ? fmt::format("[{}]", integrity)
               : fmt::format("[{}, {}]", confidentiality, integrity);
  }

  /// `callee[terms]`
  std::string instance(CallId id) const {
    const Call &call = program_.calls[id];
    return fmt::format("{}[{}]", procNames_[call.callee.id],
                       call.terms.empty()
                           ? variables(program_.theories[program_.procs[call.callee.id].theory.id])
                           : joined(call.terms, ", ", [&](TermId each) { return term(each); }));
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
    return fmt::format("{} : {}{}", names_[parameter.channel], types_.type(parameter.type),
                       label(parameter.label));
  }

  void proc(ProcId id) {
    const Proc &proc = program_.procs[id];
    channels_ = {};
    code_.emplace(program_, proc, channels_);
    // A variable must not hide a member that the text names.
    if (proc.registers.index != 0)
      for (const Enumeration &members : program_.enums)
        for (const Name member : members.listed)
          channels_.take(program_.names[member]);
    if (proc.registers.index != 0)
      for (const char *truth : {"true", "false"})
        channels_.take(truth);
    line(1,
         fmt::format("proc {}[{}] provide ({})", procNames_[id],
                     proc.theory.id == program_.ast.bare ? bareName_ : program_.spell(proc.theory),
                     binding(proc.provided())));
    const ProcOrigin &origin = program_.originOf(proc);
    std::vector<std::string> used;
    for (Parameter parameter : proc.used()) {
      if (origin.release && used.size() + 1 == origin.releaser)
        parameter.type = origin.release;
      used.push_back(binding(parameter));
    }
    for (const DataParameter &parameter :
         std::span(proc.data).first(proc.data.size() - (origin.release ? 1 : 0)))
      used.push_back(fmt::format("{} : {}[{}]", code_->nameOf(parameter.location),
                                 types_.type(parameter), term(parameter.label.confidentiality)));
    const std::string release = origin.release ? takeRelease(proc, used) : "";
    line(3, fmt::format("using ({}){}", joined(used, ", "), release.empty() ? "" : " ="));
    // The release comes before the level at which this process starts, so that is left to infer.
    if (release.empty())
      line(3, fmt::format("at {} =", label(proc.start)));
    else
      line(2, release);
    body(id, {proc.actions[0], {}}, 2);
  }

  /// A written `x = declassify` makes a `regrade` of its own, which two branches could not share.
  /// So the process after it takes the secret in place of the result, and does the whole step.
  /// Gives that.
  std::string takeRelease(const Proc &proc, std::vector<std::string> &used) {
    const Parameter &channel = proc.parameters[program_.originOf(proc).releaser];
    const Type &type = program_.types[unfolded(program_.originOf(proc).release)];
    const std::string secret = channels_.take("secret");
    used.push_back(type.data ? fmt::format("{} : {}[{}]", secret, types_.payload(type),
                                           term(channel.label.confidentiality))
                             : fmt::format("cell {} : {}{}", secret, types_.payload(type),
                                           label(channel.label)));
    return fmt::format("{} = declassify {} to {};", code_->nameOf(proc.data.back().location),
                       secret, names_[channel.channel]);
  }

  TypeId unfolded(TypeId id) const {
    const TypeDefId name = program_.types[id].definition;
    return name ? program_.typeDefs[name].body : id;
  }

  /// An action that continues, or else one that ends. Empty if nothing is written for it.
  std::string step(Cursor at) {
    const Action &action = program_.actions[at.action];
    const ActionOrigin origin = program_.originOf(action);
    const bool declassifies = origin.step && !program_.movesCell(action) &&
                              program_.ast.steps[origin.step].partOf == ast::Step::Declassify;
    const std::span<const Ref<RegisterId>> operands = program_.operandsOf(action);
    std::string data =
        joined(operands.first(operands.size() - (action.call && declassifies ? 1 : 0)), ", ",
               [&](const Ref<RegisterId> &each) { return code_->nameOf(each.id); });
    switch (action.kind) {
    case Action::Stop: return "stop";
    case Action::Input:
      return code_->nameOf(program_.dataOf(action).result.id) + " = receive " +
             names_[action.channel];
    case Action::Release:
      released_ = data.empty() ? program_.names[program_.labelAt(at)] : data;
      return declassifies ? ""
                          : fmt::format("declassify {} to {}", released_, names_[action.channel]);
    case Action::Select:
      if (!data.empty())
        return fmt::format("send {} to {}", data, names_[action.channel]);
      break;
    default: break;
    }
    std::string code = spell(program_, at, action.call ? instance(action.call) : "",
                             [&](const Ref<ChannelId> &ref) { return nameOf(ref); });
    if (action.call && declassifies)
      data += (data.empty() ? "" : ", ") + released_;
    if (action.call && !data.empty())
      code.insert(code.size() - 1, (program_.argumentsOf(action).empty() ? "" : ", ") + data);
    return code;
  }

  /// As the branches are written, or by their labels' values if some were merged.
  std::vector<Arm> armsInOrder(Cursor at) const {
    std::vector<Arm> arms = program_.armsAt(at);
    if (arms.size() > program_.actions[at.action].branches.size())
      std::ranges::sort(arms, std::less(),
                        [&](const Arm &arm) { return Value::of(arm.label, program_.names); });
    else
      std::ranges::stable_sort(arms, {}, [](const Arm &arm) { return arm.next.action; });
    return arms;
  }

  void caseOf(ProcId proc, Cursor at, size_t depth) {
    const std::vector<Arm> arms = armsInOrder(at);
    const Action &fork = program_.actions[at.action];
    const bool isSwitch = fork.tests();
    const std::string tested = isSwitch ? code_->nameOf(program_.operandsOf(fork)[0].id) : "";
    if (!isSwitch)
      line(depth, step(at) + " {", remark(proc, at));
    for (const Arm &arm : arms) {
      const std::string &label = program_.names[arm.label];
      const std::string test =
          &arm == &arms.back() ? "" : fmt::format("if {} == {} ", tested, label);
      line(depth, !isSwitch          ? fmt::format("| {} ->", label)
                  : arms.size() == 1 ? "("
                                     : (&arm == &arms.front() ? "" : "} else ") + test + "{");
      body(proc, arm.next, depth + 1);
    }
    line(depth, isSwitch && arms.size() == 1 ? ")" : "}");
  }

  /// Gives the Merge that is to be written after it, if any.
  Cursor ifOnData(ProcId proc, Cursor at, size_t depth) {
    const Cursor merge = following_.emplace_back(merges_.following(at));
    line(depth,
         fmt::format("if {} {{",
                     code_->nameOf(program_.operandsOf(program_.actions[at.action])[0].id)),
         remark(proc, at));
    const std::vector<Arm> arms = program_.armsAt(at);
    const size_t yes = program_.names[arms[0].label] == "true" ? 0 : 1;
    body(proc, arms[yes].next, depth + 1);
    line(depth, "} else {");
    body(proc, arms[1 - yes].next, depth + 1);
    line(depth, merge.action ? "};" : "}");
    following_.pop_back();
    return merge;
  }

  std::string remark(ProcId proc, Cursor at) const {
    return remarks_.action ? remarks_.action(proc, at.action) : "";
  }

  /// Writes an action that is silent or a case. Gives the next to write, if any.
  Cursor control(ProcId proc, Cursor at, size_t depth) {
    switch (program_.actions[at.action].kind) {
    case Action::Case:
    case Action::Switch: caseOf(proc, at, depth); return {};
    case Action::If: return ifOnData(proc, at, depth);
    case Action::Jump:
      return std::ranges::count(following_, program_.after(at)) > 0 ? Cursor() : program_.after(at);
    case Action::Compute:
      for (const auto &[inner, text] : code_->print(program_.codeAt(at)))
        line(depth + inner, text);
      [[fallthrough]];
    default: return program_.after(at);
    }
  }

  void body(ProcId proc, Cursor at, size_t depth) {
    std::vector<ChannelId> gone;
    while (at.action) {
      if (stepsLeft_-- == 0)
        throw PastLimit{fmt::format("{} steps written out", limits::dumpedSteps)};
      const ActionId id = at.action;
      const Action &action = program_.actions[id];
      if (action.isSilent() || action.forks()) {
        at = control(proc, at, depth);
        continue;
      }
      program_.forEachConsumed(action, [&](ChannelId channel) {
        if (open_[channel])
          gone.push_back(channel);
        open_[channel] = false;
      });
      // Inference gives a tail call no channel of its own, so it stays one.
      const bool staysTail = action.tail && program_.isShort;
      if (staysTail)
        names_[action.bound] = nameOf(program_.writtenChannel(program_.actions[id.next()]));
      else if (action.binds())
        bind(action.bound);
      const bool goesOn = action.continues() && !staysTail;
      if (const std::string code = step(at); !code.empty())
        line(depth, code + (goesOn ? ";" : ""), remark(proc, at));
      at = goesOn ? program_.after(at) : Cursor();
    }
    for (const ChannelId channel : gone)
      open_[channel] = true;
  }

  /// A tail call may name a channel that is not there, which is for `session` to report.
  std::string nameOf(const Ref<ChannelId> &channel) const {
    return channel.id ? names_[channel.id] : program_.spell(channel);
  }

  const Program &program_;
  const Remarks &remarks_;
  std::string text_;
  Table<ProcId, std::string> procNames_;
  TypePrinter types_;
  MergeFinder merges_;
  std::string bareName_;
  Table<ChannelId, std::string> names_;
  Table<ChannelId, bool> open_;
  Apart channels_;
  std::optional<CodePrinter> code_;
  /// The Merges that will be written after the `if`s that are open.
  std::vector<Cursor> following_;
  /// What a `declassify` is about to release.
  std::string released_;

  size_t stepsLeft_;
};

} // namespace

std::string print(const Program &program, const Remarks &remarks) {
  return Printer(program, remarks).print();
}

} // namespace sintegrity
