#include "sintegrity/views/listing.h"

#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity {
namespace {

class Lister {
public:
  Lister(const Unit &unit, ProcId id, std::string &text)
      : unit_(unit), program_(unit.program), id_(id), proc_(program_.procs[id]),
        registers_(program_.registersOf(proc_)),
        flow_(unit.facts.flow && unit.facts.flow->known[id] ? &*unit.facts.flow : nullptr),
        text_(text) {}

  void list() {
    header();
    if (!unit_.facts.typing->wellFormed[id_])
      return line(1, "; no body, as it has an error");
    for (const ActionId id : proc_.actions) {
      const Action &action = program_.actions[id];
      if (!action.previous || !program_.actions[action.previous].continues())
        line(0, block(id) + ":", flow_ ? "at " + spell(flow_->before[id]) : "");
      this->action(id, action);
    }
    for (size_t i = 0; i < merged_.size(); ++i)
      mergedNode(merged_[i]);
  }

private:
  void line(size_t depth, const std::string &code, const std::string &remark = "") {
    const std::string indented = std::string(2 * std::min<size_t>(depth, 20), ' ') + code;
    text_ += remark.empty() ? indented + "\n" : fmt::format("{:47} ; {}\n", indented, remark);
  }

  template <class Level> std::string spell(Level level) const {
    return unit_.facts.logic->securities.spell(level);
  }
  std::string name(ProcId id) const {
    return fmt::format("@{}.{}", program_.spell(program_.procs[id]), id.index);
  }
  std::string name(ChannelId id) const {
    return id ? fmt::format("{}.{}", program_.spell(id), proc_.channels.position(id)) : "?";
  }
  std::string name(RegisterId id) const {
    return id && registers_[id].name
               ? fmt::format("%{}.{}", program_.names[registers_[id].name], id.index)
           : id ? fmt::format("%{}", id.index)
                : "?";
  }
  std::string block(ActionId id) const { return fmt::format("b{}", proc_.actions.position(id)); }

  std::string written(const Label &label) const {
    return label ? fmt::format(" [{}, {}]", sintegrity::spell(program_, label.confidentiality),
                               sintegrity::spell(program_, label.integrity))
                 : "";
  }

  void header() {
    line(0, fmt::format("proc {}{}{}", name(id_), proc_.start ? " at" : "", written(proc_.start)),
         fmt::format("{}line {}",
                     program_.originOf(id_).kind == ProcOrigin::Part ? "goes on from " : "",
                     unit_.source.lineOf(proc_.span.begin)));
    for (const Parameter &each : proc_.parameters)
      line(1,
           fmt::format("{} {} : {}{}", &each == &proc_.provided() ? "provide" : "using",
                       name(each.channel), each.type ? sintegrity::spell(program_, each.type) : "?",
                       written(each.label)));
    for (const DataParameter &each : proc_.data)
      line(1, fmt::format("data {} : {}{}", name(each.location),
                          each.sort ? spellSort(program_.data.sorts, each.sort) : "?",
                          each.label
                              ? " [" + sintegrity::spell(program_, each.label.confidentiality) + "]"
                              : ""));
  }

  /// The sort and level of what an action binds, and the running level if it rises.
  std::string remark(ActionId id, const Action &action) const {
    std::vector<std::string> parts;
    for (const DatumId datum : unit_.facts.data.definedBy(id)) {
      const Datum &own = unit_.facts.data.datums[datum];
      parts.push_back(fmt::format("{} : {}{}", name(own.location),
                                  spellSort(program_.data.sorts, own.sort),
                                  flow_ ? " [" + spell(flow_->levels[datum]) + "]" : ""));
    }
    if (flow_ && action.bound && !action.tail)
      parts.push_back(name(action.bound) + " " + spell(flow_->label[action.bound]));
    if (flow_ && flow_->after(id) != flow_->before[id])
      parts.push_back("now at " + spell(flow_->after(id)));
    return joined(parts, ", ");
  }

  void action(ActionId id, const Action &action) {
    const DataAction &data = program_.dataOf(action);
    std::vector<std::string> operands;
    for (const ChannelId channel : {action.channel, action.given})
      if (channel)
        operands.push_back(name(channel));
    if (action.tag && data.operands.empty())
      operands.push_back(program_.names[action.tag]);
    if (action.call) {
      const Call &call = program_.calls[action.call];
      const std::string terms =
          joined(call.terms, ", ", [&](TermId term) { return sintegrity::spell(program_, term); });
      operands.push_back((call.callee.id ? name(call.callee.id) : "?") +
                         (terms.empty() ? "" : "[" + terms + "]"));
      for (const Ref<ChannelId> &argument : program_.argumentsOf(call))
        operands.push_back(name(argument.id));
    }
    for (const Ref<RegisterId> &operand : program_.operandsOf(action))
      operands.push_back(name(operand.id));
    if (action.kind == Action::Jump)
      operands.push_back(block(program_.next(id)));
    const std::string result = action.bound     ? name(action.bound) + " = "
                               : data.result.id ? name(data.result.id) + " = "
                                                : "";
    line(1,
         fmt::format("{}{}{}{}", result, action.description().name, operands.empty() ? "" : " ",
                     joined(operands, ", ")),
         remark(id, action));
    if (data.code)
      code(data.code);
    for (const Branch &branch : program_.branches.slice(action.branches))
      line(2, fmt::format("{} -> {}", program_.spell(branch), block(branch.actions[0])),
           branch.labels > 1 ? fmt::format("judged for {} tags", branch.labels) : "");
    if (action.merged)
      line(2, "runs as " + node(action.merged));
  }

  void code(CodeId id) {
    using enum Instruction::Op;
    size_t depth = 2;
    for (const Instruction &at : program_.data.code[id]) {
      std::vector<std::string> operands;
      if (at.target && at.description().effect != Instruction::Writes)
        operands.push_back(name(at.target));
      for (const RegisterId operand : {at.left, at.right})
        if (operand)
          operands.push_back(name(operand));
      if (at.op == Constant || at.op == Literal || at.op == LoadAt || at.op == StoreAt)
        operands.push_back(std::to_string(at.constant));
      depth -= at.closes() ? 1 : 0;
      line(depth, fmt::format(
                      "{}{}{}{}",
                      at.description().effect == Instruction::Writes ? name(at.target) + " = " : "",
                      at.description().name, operands.empty() ? "" : " ", joined(operands, ", ")));
      depth += at.opens() ? 1 : 0;
    }
  }

  std::string node(LabelNodeId id) {
    if (listed_.insert(id).second)
      merged_.push_back(id);
    return fmt::format("m{}", id.index);
  }

  /// The tags and the code of one action of a merged branch.
  void mergedNode(LabelNodeId id) {
    const LabelNode &own = program_.labelGraph.nodes[id];
    const std::string edges =
        joined(program_.labelGraph.edges.slice(own.edges), ", ", [&](const LabelEdge &edge) {
          return (edge.label ? program_.names[edge.label] + " -> " : "then ") + node(edge.next);
        });
    line(0, fmt::format("{}: {}{}", node(id), own.label ? program_.names[own.label] + " " : "",
                        edges.empty() ? "ends" : edges));
    if (own.code)
      code(own.code);
  }

  const Unit &unit_;
  const Program &program_;
  ProcId id_;
  const Proc &proc_;
  const Registers &registers_;
  const Flow *flow_;
  std::string &text_;
  std::set<LabelNodeId> listed_;
  std::vector<LabelNodeId> merged_;
};

} // namespace

std::string listCore(const Unit &unit) {
  const Program &program = unit.program;
  std::set<ProcId> copied;
  for (const ProcId id : program.procs.ids())
    copied.insert(program.originOf(id).generic);
  std::string text;
  for (const ProcId id : program.procs.ids())
    if (!copied.contains(id) && program.procs[id].hasHeader()) {
      Lister(unit, id, text).list();
      text += "\n";
    }
  if (const ProcId main = program.main ? program.calls[program.main].callee.id : ProcId())
    text += fmt::format("exec @{}.{}\n", program.spell(program.procs[main]), main.index);
  return text;
}

} // namespace sintegrity
