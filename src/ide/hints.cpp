#include "data_facts.h"
#include "inferred.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/support/text.h"

namespace sintegrity::ide {
namespace {

/// A step inside an expression binds a hidden variable, unless it starts a round of `[e for ...]`.
bool bindsWrittenName(const ast::Step &step) {
  return step.binds() && !step.updates() && (!step.isImplicit || step.kind == ast::Step::Round);
}

/// Copies of one text may differ, so a hint has the values of them all.
class Hints {
public:
  Hints(const Unit &unit, Span within)
      : unit_(unit), ast_(unit.ast), program_(unit.program), within_(within) {}

  std::vector<Hint> gather() {
    const auto headers = inferredHeaders(unit_);
    for (const ast::ProcId id : headers.ids())
      header(ast_.procs[id], headers[id]);
    for (const auto &[step, action] : program_.origins.representatives)
      mergedSteps_.emplace(program_.origins.ofAction[action], step);
    for (const Proc &proc : program_.procs)
      if (unit_.facts.flow && program_.originOf(proc).definition)
        for (const ActionId id : proc.actions)
          action(proc, id);
    const std::map<uint32_t, std::set<std::string>> data = dataByOffset(unit_);
    for (const ast::Step &step : ast_.steps)
      if (const auto found = bindsWrittenName(step) ? data.find(step.bound.span.begin) : data.end();
          found != data.end())
        for (const std::string &each : found->second)
          add(step.bound.span.end, ": ", each);
    std::vector<Hint> hints;
    for (const auto &[place, values] : values_) {
      const auto &[offset, lead] = place;
      hints.push_back({offset,
                       lead + (values.size() <= 2 ? joined(values, " or ")
                                                  : fmt::format("[{} labellings]", values.size())),
                       !lead.empty()});
    }
    return hints;
  }

private:
  void add(uint32_t offset, const std::string &lead, const std::string &value) {
    if (!within_.touches(offset))
      return;
    if (seen_.emplace(offset, lead, value).second)
      values_[{offset, lead}].push_back(value);
  }

  void header(const ast::Proc &proc, const std::vector<InferredHeader> &headers) {
    if (headers.size() > 1)
      add(proc.span.end, "used with ", counted(headers.size(), "labelling"));
    for (const InferredHeader &each : headers)
      for (const auto &[span, text, isStart] : each.parts) {
        const bool isTheory = span.end <= ast_.header(proc).front().span.begin;
        if (!isTheory || !span.empty() || headers.size() == 1)
          add(span.end, isStart ? "at " : span.empty() ? "" : isTheory ? "in " : "= ", text);
      }
  }

  void action(const Proc &proc, ActionId id) {
    const Action &action = program_.actions[id];
    const ActionOrigin origin = program_.originOf(action);
    if (!origin.step || action.kind == Action::Jump || action.kind == Action::Merge ||
        !unit_.facts.flow->before[id] || !unit_.facts.flow->after(id))
      return;
    if (origin.role == ActionOrigin::Box)
      return cell(proc, action);
    step(proc, id, ast_.steps[origin.step]);
    for (auto [merged, end] =
             mergedSteps_.equal_range(program_.origins.ofAction[program_.actions.idOf(action)]);
         merged != end; ++merged)
      step(proc, id, ast_.steps[merged->second]);
  }

  /// A cell that a step declares has the labels of the boxes that each `regrade` makes for it.
  void cell(const Proc &proc, const Action &box) {
    if (!box.call || !unit_.facts.flow->label[box.bound] ||
        ast_.steps[program_.originOf(box).step].kind != ast::Step::Regrade)
      return;
    for (const ast::Step &step :
         ast_.steps.slice(ast_.stepsOf(ast_.procs[program_.originOf(proc).definition])))
      if (step.binds() && step.cellType && step.bound.name == program_.channels[box.bound].name)
        add(ast_.types[step.cellType].span.end, "",
            unit_.facts.logic->securities.spell(unit_.facts.flow->label[box.bound]));
  }

  void step(const Proc &proc, ActionId id, const ast::Step &step) {
    const Action &action = program_.actions[id];
    const Flow &flow = *unit_.facts.flow;
    Securities &securities = unit_.facts.logic->securities;
    const Grade before = flow.before[id];
    if (flow.after(id) != before)
      add(step.span.end, "at ", securities.spell(flow.after(id)));
    if (!action.calls() || !flow.label[action.bound])
      return;
    const Call &call = program_.calls[action.call];
    const Proc &callee = program_.callee(action);
    const Grade start = securities.under(call, callee.start);
    if (step.kind == ast::Step::Stop || step.partOf == ast::Step::Declassify)
      return;
    if (program_.isRegrade(action))
      return add(step.span.end, "to ", securities.spell(start));
    const ProcOrigin &origin = program_.originOf(callee);
    const IdRange<TermId> terms = origin.generic ? origin.terms : call.terms;
    if (const ast::Call &written = ast_.calls[step.call]; !written.bracketed && !terms.empty())
      add(written.span.end, "", "[" + joined(terms, ", ", [&](TermId term) {
                                  return securities.spell(securities.of(term));
                                }) + "]");
    if (!unit_.facts.logic->in(proc.theory.id)
             ->below(before.confidentiality, start.confidentiality))
      add(step.span.end, "regrades to ", securities.spell(start));
  }

  const Unit &unit_;
  const ast::Program &ast_;
  const Program &program_;
  /// The steps that have no action of their own, by the origin of the one that stands for them.
  std::multimap<Id<ActionOrigin>, ast::StepId> mergedSteps_;
  Span within_;
  std::set<std::tuple<uint32_t, std::string, std::string>> seen_;
  std::map<std::pair<uint32_t, std::string>, std::vector<std::string>> values_;
};

} // namespace

std::vector<Hint> hints(const Document &document, Span within) {
  return Hints(document.labelled(), within).gather();
}

} // namespace sintegrity::ide
