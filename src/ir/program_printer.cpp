#include "sintegrity/ir/printer.h"
#include "sintegrity/support/budget.h"
#include "sintegrity/support/limits.h"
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
        typeNames_(program.types.size()), typeDefNames_(program.typeDefs.size()),
        names_(program.channels.size()), open_(program.channels.size()),
        stepsLeft_(program.actions.size() + limits::dumpedSteps) {}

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
    typeDefs();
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
      const std::string base = program_.spell(proc) + (kind == ProcOrigin::Part ? "_regraded" : "");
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
        line(1, spell(program_, relation) + ";");
      line(0, "end\n");
    }
  }

  /// An instance takes the name of its definition. A type that several others share gets a name
  /// too, since to write it out in each would be exponential.
  void nameTypes() {
    Apart apart;
    for (const bool instances : {false, true})
      for (const TypeDefId id : program_.typeDefs.ids())
        if (const std::string &name = program_.spell(program_.typeDefs[id]);
            instances == (name.find('<') != std::string::npos))
          typeDefNames_[id] = apart.take(name.substr(0, name.find('<')));
    Table<TypeId, uint32_t> uses(program_.types.size());
    const auto use = [&](TypeId id) {
      const Type::Kind kind = program_.types[id].kind;
      if (++uses[id] == 2 && kind != Type::One && kind != Type::Named)
        typeNames_[id] = apart.take("shared");
    };
    for (const Option &option : program_.options)
      use(option.next);
    for (const Type &type : program_.types)
      if (type.carriesChannel()) {
        use(type.payload);
        use(type.next);
      }
  }

  void typeDefs() {
    nameTypes();
    for (const TypeDefId id : program_.typeDefs.ids())
      line(1,
           fmt::format("stype {} = {}", typeDefNames_[id], writtenOut(program_.typeDefs[id].body)),
           remarks_.type ? remarks_.type(id) : "");
    for (const TypeId id : program_.types.ids())
      if (!typeNames_[id].empty())
        line(1, fmt::format("stype {} = {}", typeNames_[id], writtenOut(id)));
  }

  std::string type(TypeId id) const {
    return typeNames_[id].empty() ? writtenOut(id) : typeNames_[id];
  }

  std::string writtenOut(TypeId id) const {
    std::string text;
    while (program_.types[id].carriesChannel()) {
      const Type &head = program_.types[id];
      const std::string payload = type(head.payload);
      text += program_.types[head.payload].carriesChannel() ? "(" + payload + ")" : payload;
      text += head.kind == Type::Tensor ? " * " : " -o ";
      if (!typeNames_[id = head.next].empty())
        return text + typeNames_[id];
    }
    const Type &last = program_.types[id];
    if (!last.isChoice())
      return text + (last.kind == Type::One ? "1" : typeDefNames_[last.definition]);
    const auto option = [&](const Option &each) {
      return program_.spell(each) + " -> " + type(each.next);
    };
    return text + (last.kind == Type::Plus ? "+{" : "&{") +
           joined(program_.options.slice(last.options), " | ", option) + "}";
  }

  std::string variables(const Theory &theory) const {
    return joined(theory.variables, ", ",
                  [&](VariableId id) { return program_.spell(program_.variables[id]); });
  }

  std::string label(const Label &label) const {
    assert(label);
    const std::string confidentiality = spell(program_, label.confidentiality);
    const std::string integrity = spell(program_, label.integrity);
    return program_.elaborated && confidentiality == integrity
               ? fmt::format("[{}]", integrity)
               : fmt::format("[{}, {}]", confidentiality, integrity);
  }

  /// `callee[terms]`
  std::string instance(CallId id) const {
    const Call &call = program_.calls[id];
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
    line(1,
         fmt::format("proc {}[{}] provide ({})", procNames_[id],
                     proc.theory.id == program_.ast.bare ? bareName_ : program_.spell(proc.theory),
                     binding(proc.provided())));
    line(3, fmt::format("using ({})",
                        joined(proc.used(), ", ", [&](const auto &p) { return binding(p); })));
    line(3, fmt::format("at {} =", label(proc.start)));
    body(id, {proc.actions[0], {}}, 2);
  }

  void body(ProcId proc, Cursor at, size_t depth) {
    std::vector<ChannelId> gone;
    for (;; at = program_.after(at)) {
      if (stepsLeft_-- == 0)
        throw PastLimit{fmt::format("{} steps written out", limits::dumpedSteps)};
      const ActionId id = at.action;
      const Action &action = program_.actions[id];
      program_.forEachConsumed(action, [&](ChannelId channel) {
        if (open_[channel])
          gone.push_back(channel);
        open_[channel] = false;
      });
      // Inference gives a tail call no channel of its own, so it stays one.
      const bool staysTail = action.tail && program_.isShort;
      if (staysTail)
        names_[action.other] = nameOf(program_.writtenChannel(program_.actions[id.next()]));
      else if (action.binds())
        bind(action.other);
      const bool goesOn = action.continues() && !staysTail;
      std::string code = spell(program_, at, action.call ? instance(action.call) : "",
                               [&](const Ref<ChannelId> &ref) { return nameOf(ref); });
      code += goesOn ? ";" : action.kind == Action::Case ? " {" : "";
      line(depth, code, remarks_.action ? remarks_.action(proc, id) : "");
      if (!goesOn)
        break;
    }
    if (program_.actions[at.action].kind == Action::Case) {
      for (const Name label : labelsAt(at)) {
        line(depth, fmt::format("| {} ->", program_.names[label]));
        body(proc, program_.after(at, label), depth + 1);
      }
      line(depth, "}");
    }
    for (const ChannelId channel : gone)
      open_[channel] = true;
  }

  /// A tail call may name a channel that is not there, which is for `session` to report.
  std::string nameOf(const Ref<ChannelId> &channel) const {
    return channel.id ? names_[channel.id] : program_.spell(channel);
  }

  std::vector<Name> labelsAt(Cursor at) const {
    const Action &action = program_.actions[at.action];
    std::vector<Name> labels;
    if (const LabelNodeId node = at.node ? at.node : action.merged)
      for (const LabelEdgeId edge : program_.labelGraph.nodes[node].edges)
        labels.push_back(program_.labelGraph.edges[edge].label);
    if (labels.size() > action.branches.size()) {
      std::ranges::sort(labels, std::less(),
                        [&](Name label) { return Value::of(label, program_.names); });
      return labels;
    }
    labels.clear();
    for (const BranchId branch : action.branches)
      labels.push_back(program_.branches[branch].name);
    return labels;
  }

  const Program &program_;
  const Remarks &remarks_;
  std::string text_;
  Table<ProcId, std::string> procNames_;
  Table<TypeId, std::string> typeNames_;
  Table<TypeDefId, std::string> typeDefNames_;
  std::string bareName_;
  Table<ChannelId, std::string> names_;
  Table<ChannelId, bool> open_;
  Apart channels_;
  size_t stepsLeft_;
};

} // namespace

std::string print(const Program &program, const Remarks &remarks) {
  return Printer(program, remarks).print();
}

} // namespace sintegrity
