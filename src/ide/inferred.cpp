#include "inferred.h"

#include <algorithm>

namespace sintegrity::ide {
namespace {

/// Whether a copy stands for the variables of its generic process by anything but themselves.
bool renamesVariables(const Unit &unit, const Proc &copy) {
  const Program &program = unit.program;
  const Securities &securities = unit.facts.logic->securities;
  const ProcOrigin &origin = program.originOf(copy);
  const IdRange<VariableId> variables =
      program.theories[program.procs[origin.generic].theory.id].variables;
  for (size_t i = 0; i < origin.terms.size(); ++i)
    if (securities.of(origin.terms[i]) != securities.of(variables[i]))
      return true;
  return false;
}

InferredHeader headerOf(const Unit &unit, const Proc &copy) {
  const Program &program = unit.program;
  const Securities &securities = unit.facts.logic->securities;
  const Proc &generic = program.procs[program.originOf(copy).generic];
  const auto hasVariable = [&](Grade grade) {
    return !securities[grade.confidentiality].variables.empty() ||
           !securities[grade.integrity].variables.empty();
  };
  const bool renames = renamesVariables(unit, copy);
  InferredHeader header;
  bool needsTheory = false;
  for (size_t slot = 0; slot < copy.slots(); ++slot) {
    const Grade grade = securities.of(copy.label(slot));
    const Label &written = generic.label(slot);
    needsTheory |= hasVariable(grade);
    if (!written || (renames && hasVariable(securities.of(written))))
      header.parts.push_back(
          {written.span, securities.spell(grade), !written && slot == copy.startSlot()});
  }
  std::ranges::stable_sort(header.parts, {},
                           [](const InferredHeader::Part &part) { return part.span.begin; });
  if (!needsTheory || copy.theory.id == generic.theory.id)
    return header;
  const std::string &theory = program.spell(program.theories[copy.theory.id]);
  const ast::Program &ast = unit.ast;
  const ast::Proc &definition = ast.procs[program.originOf(copy).definition];
  const uint32_t end =
      definition.parameters.empty()
          ? generic.span.end
          : unit.source.text().find(
                '>', ast.typeParameters.slice(definition.parameters).back().span.end) +
                1;
  header.parts.insert(header.parts.begin(),
                      generic.theory.name ? InferredHeader::Part{generic.theory.span, theory}
                                          : InferredHeader::Part{{end, end}, "[" + theory + "]"});
  return header;
}

bool hasKnownCaller(ast::ProcId id, const std::vector<InferredHeader> &headers) {
  return std::ranges::any_of(headers, [&](const InferredHeader &header) {
    return std::ranges::any_of(header.sites, [&](const auto &site) { return site.caller != id; });
  });
}

/// The processes that the text of another one calls.
std::set<ast::ProcId> calledInText(const ast::Program &ast) {
  std::set<ast::ProcId> called;
  for (const ast::ProcId id : ast.procs.ids())
    for (const ast::Step &step : ast.steps.slice(ast.stepsOf(ast.procs[id])))
      if (step.call && ast.calls[step.call].callee.id != id)
        called.insert(ast.calls[step.call].callee.id);
  return called;
}

/// While `exec` names no process, any that no other calls may be the one.
bool choosesPolicy(const ast::Program &ast, ast::ProcId id, bool isCalled) {
  const ast::ProcId main = ast.main ? ast.calls[ast.main].callee.id : ast::ProcId();
  return (main ? id == main : !isCalled) &&
         std::ranges::any_of(ast.header(ast.procs[id]),
                             [](const ast::Binding &each) { return !each.label; });
}

} // namespace

bool InferredHeader::onlyAdds() const {
  return std::ranges::all_of(parts, [](const Part &part) { return part.span.empty(); });
}

std::vector<Edit> InferredHeader::edits() const {
  std::vector<Edit> edits;
  edits.reserve(parts.size());
  for (const Part &part : parts)
    edits.push_back({part.span, (part.isStart ? " at " : "") + part.text});
  return edits;
}

Table<ast::ProcId, std::vector<InferredHeader>> inferredHeaders(const Unit &unit) {
  const Program &program = unit.program;
  Table<ast::ProcId, std::vector<InferredHeader>> table(unit.ast.procs.size());
  std::map<std::string, size_t> known;
  std::map<ProcId, size_t> ofCopy;
  for (const ProcId id : program.procs.ids()) {
    const ProcOrigin &origin = program.originOf(id);
    if (!origin.generic || origin.kind != ProcOrigin::Definition)
      continue;
    InferredHeader header = headerOf(unit, program.procs[id]);
    std::string key;
    for (const InferredHeader::Part &part : header.parts)
      key += fmt::format("{} {} ", part.span.begin, part.text);
    const auto [entry, fresh] = known.try_emplace(key, table[origin.definition].size());
    if (fresh)
      table[origin.definition].push_back(std::move(header));
    ofCopy[id] = entry->second;
  }
  const auto addSite = [&](ast::ProcId caller, CallId id) {
    const Call &call = program.calls[id];
    if (const auto copy = ofCopy.find(call.callee.id); copy != ofCopy.end())
      table[program.originOf(copy->first).definition][copy->second].sites.push_back(
          {caller, call.span});
  };
  if (program.main)
    addSite({}, program.main);
  for (const Proc &proc : program.procs)
    for (const Action &action : program.actions.slice(proc.actions))
      if (action.call)
        addSite(program.originOf(proc).definition, action.call);
  const std::set<ast::ProcId> called = calledInText(unit.ast);
  for (const ast::ProcId id : table.ids()) {
    const bool isCalled = hasKnownCaller(id, table[id]);
    // If an error hides each caller, the labels are those of a process that nothing calls.
    const bool callersAreHidden = !isCalled && called.contains(id) && !unit.accepted();
    if (callersAreHidden || choosesPolicy(unit.ast, id, isCalled))
      table[id].clear();
  }
  return table;
}

} // namespace sintegrity::ide
