#include "sintegrity/errors/infer_errors.h"

#include "message_advice.h"
#include "path_notes.h"
#include "sintegrity/errors/advice.h"
#include "sintegrity/errors/data_errors.h"
#include "sintegrity/errors/divergence.h"
#include "sintegrity/errors/release_advice.h"
#include "sintegrity/errors/sync_errors.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

using infer::Link;
using infer::Origin;

class ConflictExplainer {
public:
  ConflictExplainer(Unit &unit, const infer::Conflict &conflict)
      : unit_(unit), program_(unit.program), conflict_(conflict), path_(conflict.path),
        link_(path_[conflict.blamed]), teller_(unit, conflict) {}

  void explain() {
    if (link_.kind == Origin::InStep)
      return teller_.tell(outOfStep());
    Diagnostic &error = link_.action ? atAction(program_.actions[link_.action]) : atHeader();
    teller_.tell(error);
    adviseOnMessageLevel(error, unit_, conflict_, teller_);
  }

private:
  bool passes(Origin::Kind kind) const {
    return std::ranges::find(path_, kind, &Link::kind) != path_.end();
  }

  Diagnostic &doesNotFit(Span span, const std::string &why) {
    return unit_.diagnostics.report(code::noLabelsFit, span, why);
  }

  /// A secret reaches a channel that is declared lower.
  Diagnostic &leak(Span span, const std::string &otherwise) {
    const Link *source = teller_.source();
    const Link *sink = teller_.sink();
    if (!source || !sink || sink->slot == program_.procs[sink->callee].parameters.size())
      return doesNotFit(span, otherwise);
    const std::string channel = teller_.argument(*sink, sink->slot);
    if (sink->integrity)
      return doesNotFit(
                 span,
                 fmt::format(
                     "what is sent on {} depends on level {}, which is above its integrity {}",
                     channel, teller_.level(*source), teller_.level(*sink)))
          .label("integrity fails");
    return unit_.diagnostics.report(code::secretReachesPublic, span, teller_.level(*source),
                                    channel, teller_.level(*sink));
  }

  void sayOuterName(Diagnostic &error, const Ref<ChannelId> &channel) const {
    const std::string inner = quote(program_.spell(channel));
    if (const std::string outer =
            quote(program_.spell(teller_.outermost(link_, channel.id).second));
        outer != inner)
      error.label(fmt::format("{}{}{} is {} here", error.caption, error.caption.empty() ? "" : "; ",
                              inner, outer));
  }

  /// The labels that bound a starting level from above have nothing below them all.
  Diagnostic &noCommonStart(const Action &action) {
    std::set<std::string> bounds;
    for (const Link &link : path_)
      if (link.kind == Origin::AtMost)
        bounds.insert(teller_.level(link));
    const bool areLevels =
        std::ranges::all_of(bounds, [](const std::string &term) { return term.starts_with('#'); });
    return doesNotFit(program_.spanOf(action),
                      fmt::format("no level is {}below {}{} to start at",
                                  areLevels ? "" : "known to be ",
                                  bounds.size() == 2 ? "both " : "",
                                  prose({bounds.begin(), bounds.end()}, "and")))
        .help(areLevels ? "a process starts below each channel that it sends on; add such a level "
                          "to the lattice"
                        : "a process starts below each channel that it sends on; let the theory "
                          "put a level below them, and add one to the lattice if need be");
  }

  Diagnostic &send(const Action &action) {
    if (!teller_.source() && !passes(Origin::Learn) && !passes(Origin::Branch))
      return noCommonStart(action);
    const std::string name = quote(program_.spell(action.channel));
    Diagnostic &error =
        leak(program_.spanOf(action),
             fmt::format("sending on {} could reveal what the process has learnt", name));
    sayOuterName(error, program_.writtenChannel(action));
    if (error.code)
      unit_.facts.failures.push_back(
          {&error,
           link_.proc,
           link_.action,
           {},
           passes(Origin::Derive) ? taintingAction() : receiveThatTaintsACell()});
    return error.help(adviseOnSend(action));
  }

  /// The first action on the path whose data is secret through the running level alone, or none.
  ActionId taintingAction() const {
    const auto found = std::ranges::find_if(path_, [&](const Link &link) {
      return link.kind == Origin::Derive &&
             unit_.facts.data.sources[DataSourceId(link.slot)].kind == DataSource::Running;
    });
    return found == path_.end() ? ActionId() : found->action;
  }

  /// Adds to the help for a condition that may be secret only through the running level.
  std::string orRegradeEarlier(std::string_view help) const {
    return fmt::format("{}{}", help,
                       taintingAction() ? "; if it does not depend on the secret, 'regrade' "
                                          "before what it reads is bound"
                                        : "");
  }

  /// Secret data is sent, or passed to a parameter that is declared lower.
  Diagnostic &disclose(const Action &action) {
    const size_t position = action.call ? link_.slot - program_.callee(action).startSlot() - 1 : 0;
    const Ref<RegisterId> &value = program_.operandsOf(action)[position];
    const Link *source = teller_.source();
    const Link *sink = teller_.sink();
    Diagnostic &error = leak(value.span, "this data is more secret than where it goes");
    if (!error.code)
      return error;
    const bool isOwnSecret = !taintingAction() && !passes(Origin::Learn) && !passes(Origin::Branch);
    unit_.facts.failures.push_back(
        {&error, link_.proc, link_.action, {}, taintingAction(), isOwnSecret});
    if (error.code != &code::secretReachesPublic)
      return error.help(advice::noRelease);
    const std::string from = teller_.level(*source);
    const std::string to = teller_.level(*sink);
    const bool releases = program_.writtenStep(action).releases();
    error.message = fmt::format(
        fmt::runtime(action.call ? "{0} a secret at level {1}, and {4} is declared {2}"
                     : releases
                         ? "{0} a secret at level {1}, but {3} releases only what {2} may know"
                         : "{0} a secret at level {1}, and {2} can see {3}"),
        holderOf(unit_, value), from, to, teller_.argument(*sink, sink->slot),
        teller_.parameter(*sink, sink->slot));
    if (action.call)
      return error.help(
          "the callee was checked for that level; raise it there, or leave it to be inferred");
    sayOuterName(error, program_.writtenChannel(action));
    if (taintingAction() && !passes(Origin::Branch))
      return error.help(
          "what is bound while the process holds a secret is secret too; if it does not depend on "
          "the secret, 'regrade' before it is bound, and else declassify it");
    return error.help(adviseOnRelease(unit_, link_.proc, link_.action, teller_.security(*source),
                                      teller_.security(*sink)));
  }

  std::string adviseOnSend(const Action &action) const {
    for (const Link &link : path_)
      if (link.kind == Origin::Branch)
        return orRegradeEarlier(adviseOnCondition(program_, link.action, link_.action));
    const Link *source = teller_.source();
    if (!passes(Origin::Learn))
      return source->slot == program_.procs[source->callee].parameters.size()
                 ? "nothing is received on the way: the cause is the starting level, so lower the "
                   "'at', or leave it out"
                 : "nothing is received on the way: the cause is that these labels are tied to one "
                   "another";

    if (std::string advice = adviseOnState(); !advice.empty())
      return advice;
    if (receiveThatTaintsACell())
      return "a cell that is boxed after a secret is received is secret too; a 'regrade' before "
             "that receive boxes it while it is public";
    if (!passes(Origin::Regrade) &&
        !sameSendInEachBranch(program_.ast, program_.originOf(action).step).empty())
      return std::string(advice::sameSend);
    if (passes(Origin::Regrade) || sendsAValue(action) ||
        std::ranges::any_of(path_, [&](const Link &link) {
          return link.kind == Origin::Learn && (link.integrity || liesInBranchOf(link));
        }))
      return fmt::format("send before the secret is received, or only to those who may know it; {}",
                         advice::noRelease);
    return "even that a message is sent shows that the receive happened; send earlier, or "
           "'regrade' first, if the secret's integrity allows it";
  }

  /// Whether the label is computed from a name that a receive on the path binds.
  bool sendsAValue(const Action &send) const {
    bool reads = false;
    program_.ast.forEachUse(program_.writtenStep(send), [&](const Word &use) {
      reads |= std::ranges::any_of(path_, [&](const Link &link) {
        return link.kind == Origin::Learn && use.name != program_.writtenChannel(send).name &&
               use.name == nameBoundBy(program_.actions[link.action]);
      });
    });
    return reads;
  }

  Name nameBoundBy(const Action &receive) const {
    const ast::StepId step = program_.originOf(receive).step;
    return program_.movesCell(receive) || !step ? program_.writtenChannel(receive).name
                                                : program_.ast.steps[step].bound.name;
  }

  /// Whether the process has a cell of this name by the time of a step.
  bool hasCell(ProcId proc, Name name, ast::StepId step) const {
    const ast::Program &ast = program_.ast;
    const ast::Proc &definition = ast.procs[program_.originOf(proc).definition];
    return std::ranges::any_of(
               ast.header(definition),
               [&](const ast::Binding &each) { return each.isCell && each.name == name; }) ||
           std::ranges::any_of(
               ast.steps.slice({ast.stepsOf(definition).first, step.index}),
               [&](const ast::Step &each) { return each.cellType && each.bound.name == name; });
  }

  /// The receive after which the path boxes a cell that no step has bound since, or none.
  ActionId receiveThatTaintsACell() const {
    for (size_t i = 1; i < path_.size(); ++i) {
      const Link &learn = path_[i - 1];
      const Link &box = path_[i];
      if (learn.kind != Origin::Learn || box.kind != Origin::Send || learn.proc != box.proc ||
          !program_.movesCell(box.action))
        continue;
      const ast::Program &ast = program_.ast;
      const ast::StepId first = program_.originOf(learn.action).step;
      const ast::StepId last = program_.originOf(box.action).step;
      const Name cell = program_.writtenChannel(program_.actions[box.action]).name;
      if (first < last && nameBoundBy(program_.actions[learn.action]) != cell &&
          hasCell(learn.proc, cell, first) &&
          std::ranges::none_of(
              ast.steps.slice({first.index, last.index}),
              [&](const ast::Step &step) { return step.binds() && step.bound.name == cell; }))
        return learn.action;
    }
    return {};
  }

  /// The processes that provide a channel, one after another by tail calls.
  std::vector<std::string> providersOf(ProcId proc, ChannelId channel) const {
    std::vector<ProcId> pending;
    for (const Action &action : program_.actions.slice(program_.procs[proc].actions))
      if (action.call && action.bound == channel && !program_.movesCell(action))
        pending.push_back(program_.calls[action.call].callee.id);
    std::set<ProcId> seen;
    std::set<std::string> names;
    while (!pending.empty()) {
      const Proc &next = program_.procs[pending.back()];
      const bool fresh = seen.insert(pending.back()).second;
      pending.pop_back();
      names.insert(quote(program_.spell(next)));
      for (const Action &action :
           program_.actions.slice(fresh ? next.actions : IdRange<ActionId>()))
        if (action.call && action.tail)
          pending.push_back(program_.calls[action.call].callee.id);
    }
    return {names.begin(), names.end()};
  }

  /// For a process that cannot regrade because it has heard from one that it told a secret.
  std::string adviseOnState() const {
    for (const Link &link : path_) {
      if (link.kind != Origin::Learn || !link.integrity || !passes(Origin::Regrade))
        continue;
      const auto [proc, channel] = teller_.outermost(link, program_.actions[link.action].channel);
      if (const std::vector<std::string> keepers = providersOf(proc, channel); !keepers.empty())
        return fmt::format(
            "to read secret state from {} forbids regrading afterwards; data or a cell can "
            "hold that state instead",
            prose(keepers, "and"));
    }
    return "";
  }

  Diagnostic &swappedCall(const Action &call) {
    const ast::Step &twin = program_.ast.steps[swappedTwinOf(program_, link_.proc, link_.action)];
    return leak(program_.spanOf(call), "the channels of this call do not fit the callee")
        .label("passes the channels in another order")
        .note(twin.span, "this call has the same channels")
        .help("the callee does with each channel what its place in the call says; check the order");
  }

  /// Whether the blamed action is written inside a step that makes a choice, from a receive on.
  bool liesInBranchOf(const Link &learn) const {
    const ast::Program &ast = program_.ast;
    const ast::StepId from = program_.originOf(learn.action).step;
    ast::StepId step = program_.originOf(link_.action).step;
    if (!from ||
        program_.originOf(learn.proc).definition != program_.originOf(link_.proc).definition)
      return false;
    while ((step = ast.blocks[ast.steps[step].block].owner) && from <= step)
      if (ast.steps[step].blocks.size() > 1 || ast.steps[step].kind == ast::Step::If)
        return true;
    return false;
  }

  Diagnostic &atAction(const Action &action) {
    switch (link_.kind) {
    case Origin::Send: return send(action);
    case Origin::Body: return swappedCall(action);
    case Origin::Disclose:
    case Origin::Pass: return disclose(action);
    case Origin::Protocol: {
      Diagnostic &error = unit_.diagnostics.report(
          code::secretPicksProtocol, program_.spanOf(action), program_.spell(action.channel));
      sayOuterName(error, program_.writtenChannel(action));
      return error
          .note(unit_.facts.types->shape(unit_.facts.typing->type[link_.action]).span,
                "these tags go on with different types")
          .help(advice::equalContinuations);
    }
    case Origin::Carry:
    case Origin::Forward:
      return doesNotFit(program_.spanOf(action), teller_.sentence(link_)).help(advice::relay);
    case Origin::Regrade:
      return leak(program_.spanOf(action), teller_.sentence(link_))
          .label(teller_.sentence(link_))
          .help(advice::noRelease);
    case Origin::AtLeast:
    case Origin::AtMost:
      return doesNotFit(program_.spanOf(action),
                        fmt::format("{} cannot have the label that '{}' declares for it",
                                    teller_.argument(link_, link_.slot),
                                    program_.spell(program_.procs[link_.callee])))
          .note(teller_.spanOf(link_), teller_.sentence(link_))
          .help(advice::relay);
    case Origin::Theory:
      return doesNotFit(program_.spanOf(action), teller_.sentence(link_))
          .help("the callee's labels are made of its variables, and no terms for those both fit "
                "the channels and satisfy its theory");
    default:
      return leak(program_.spanOf(action), teller_.sentence(link_)).help(advice::providedIsHighest);
    }
  }

  Diagnostic &atHeader() {
    Diagnostics &diagnostics = unit_.diagnostics;
    const Span span = teller_.spanOf(link_);
    if (link_.kind == Origin::WellFormed)
      return diagnostics
          .report(code::integrityAboveConfidentiality, span, teller_.parameter(link_, link_.slot))
          .help(advice::integrityBelow);
    if (link_.kind == Origin::BelowProvided)
      return diagnostics
          .report(code::aboveProvided, span, teller_.parameter(link_, link_.slot),
                  program_.spell(program_.procs[link_.callee].provided().channel))
          .help(advice::providedIsHighest);
    return doesNotFit(span, teller_.sentence(link_))
        .help("a generic process that nothing calls must still fit some levels of the lattice");
  }

  Diagnostic &outOfStep() {
    const Link *source = teller_.source();
    const Link *sink = link_.dropped ? teller_.sink() : nullptr;
    Diagnostic &error = reportMismatch(
        unit_, link_.proc, {link_.action, link_.left, link_.right, link_.branches},
        source ? teller_.level(*source) : "", link_.dropped, sink ? teller_.sentence(*sink) : "");
    if (error.code)
      unit_.facts.failures.back().taints = taintingAction();
    return error.help(orRegradeEarlier(error.advice));
  }

  Unit &unit_;
  const Program &program_;
  const infer::Conflict &conflict_;
  const std::vector<Link> &path_;
  const Link &link_;
  PathTeller teller_;
};

} // namespace

void reportConflict(Unit &unit, const infer::Conflict &conflict) {
  if (!conflict.path.empty())
    return ConflictExplainer(unit, conflict).explain();
  unit.diagnostics
      .report(code::noLabelsFit, unit.program.procs[conflict.root].span,
              "this process, or one that it calls, breaks a rule")
      .help("give more processes a full header, to narrow the search for the cause");
}

} // namespace sintegrity
