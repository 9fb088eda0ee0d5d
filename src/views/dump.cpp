#include "sintegrity/views/dump.h"

#include "sintegrity/format/format.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity {
namespace {

/// Numbers the classes in the order of their first definitions.
std::function<std::string(TypeDefId)> classRemarks(const Program &program, const TypeGraph &types) {
  Table<TypeDefId, std::string> remarks(program.typeDefs.size());
  std::map<TypeClass, std::pair<size_t, TypeDefId>> firsts;
  for (const TypeDefId id : program.typeDefs.ids()) {
    const TypeId body = program.typeDefs[id].body;
    if (!body || !types.classOf(body) || program.types[body].kind == Type::Named)
      continue;
    const auto [number, first] =
        firsts.try_emplace(types.classOf(body), firsts.size(), id).first->second;
    remarks[id] = fmt::format("class {}", number);
    if (first != id)
      remarks[id] += ", equal to " + program.spell(program.typeDefs[first]);
  }
  return [remarks = std::move(remarks)](TypeDefId id) { return remarks[id]; };
}

std::string whyInStep(const Unit &unit, ActionId id) {
  const auto comparisons = unit.facts.proofs->ofCase.find(id);
  if (comparisons == unit.facts.proofs->ofCase.end())
    return unit.program.actions[id].merged ? "the branches differ only in the tags that they select"
                                           : "one branch";
  const Program &program = unit.program;
  return joined(comparisons->second, "; ", [&](const Comparison &comparison) {
    return fmt::format("{} ~ {} by {}", program.spell(program.branches[comparison.left]),
                       program.spell(program.branches[comparison.right]),
                       joined(comparison.steps, ", ", [](const SyncStep &step) {
                         return step.rule.empty() ? "no rule" : step.rule;
                       }));
  });
}

std::string actionRemark(const Unit &unit, ProcId proc, ActionId id) {
  const Facts &facts = unit.facts;
  std::vector<std::string> parts;
  if (facts.typing && facts.typing->type[id])
    parts.push_back("type " + spell(unit.program, facts.typing->type[id]));
  if (!facts.flow || !facts.flow->known[proc] || !facts.typing->typed[proc])
    return joined(parts, "");
  const Securities &securities = facts.logic->securities;
  parts.push_back("at " + securities.spell(facts.flow->before[id]));
  if (facts.flow->after(id) != facts.flow->before[id])
    parts.back() += ", then " + securities.spell(facts.flow->after(id));
  if (unit.ran.has(Pass::Sync) && facts.proofs && unit.program.actions[id].forks())
    parts.push_back("sync: " + whyInStep(unit, id));
  return joined(parts, "; ");
}

/// In the canonical layout, without comments, and with the labels that the passes read.
std::string dumpText(const Unit &unit) {
  std::vector<Edit> edits;
  const auto flatten = [&](const Label &label) {
    if (label && !unit.program.regrading)
      edits.push_back({label.span, "[" + spell(unit.ast, label.confidentiality) + "]"});
  };
  for (const ast::Proc &proc : unit.ast.procs) {
    for (const ast::Binding &binding : unit.ast.header(proc))
      flatten(binding.label);
    flatten(proc.start);
  }
  const std::string flat = edited(unit.source.text(), edits);
  edits.clear();
  for (const Span comment : tokenize(flat).comments)
    edits.push_back({comment, " "});
  const Source bare("", edited(flat, edits));
  Diagnostics none;
  return format(bare, none).value_or(std::string(bare.text()));
}

/// Whether the IR has all that the text says, and all its labels.
bool isWhole(const Program &program) {
  return (program.elaborated || !program.isShort) &&
         std::ranges::count(program.actions, Action::Hole, &Action::kind) == 0;
}

} // namespace

std::string dumpIr(const Unit &unit) {
  std::unique_ptr<Unit> expanded;
  if (!unit.ran.has(Pass::Session) && !unit.program.isShort) {
    expanded = std::make_unique<Unit>("", Decoded{std::string(unit.source.text())}, SIZE_MAX);
    expanded->settings = unit.settings;
    runPasses(*expanded, unit.program.regrading ? PassSet{Pass::Session}
                                                : PassSet{Pass::NoRegrading, Pass::Session});
  }
  const Program &program = (expanded ? *expanded : unit).program;
  if (!isWhole(program))
    return dumpText(unit);
  Remarks remarks;
  if (unit.facts.types)
    remarks.type = classRemarks(unit.program, *unit.facts.types);
  remarks.action = [&](ProcId proc, ActionId id) { return actionRemark(unit, proc, id); };
  return print(program, remarks);
}

} // namespace sintegrity
