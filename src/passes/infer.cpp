// The `infer` pass: has the labels of a short program found, and confirms that the full program
// which comes of that is the one that the user wrote. `ifc` and `sync` then judge it as any other,
// so a fault in inference can reject a good program, and never accept a bad one.
#include "sintegrity/infer/infer.h"

#include "infer_errors.h"
#include "passes.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// Whether a process is the text that it came from, with nothing changed but what was left out.
class Fidelity {
public:
  Fidelity(Unit &unit, ProcId id)
      : program_(unit.program), securities_(unit.facts.logic->securities),
        proc_(program_.procs[id]), text_(program_.procs[proc_.origin ? proc_.origin : id]),
        theory_(*unit.facts.logic->in(proc_.theory.id)),
        instance_{.callee = {{}, proc_.origin ? proc_.origin : id}, .terms = proc_.instance} {}

  bool holds() {
    if (proc_.actions.size() != text_.actions.size() || !keepsHeader())
      return false;
    for (size_t i = 0; i < proc_.actions.size(); ++i)
      if (!keeps(program_.actions[proc_.actions[i]], program_.actions[text_.actions[i]]))
        return false;
    return true;
  }

private:
  bool keepsHeader() {
    if (!proc_.origin)
      return true;
    for (size_t slot = 0; slot < text_.slots(); ++slot)
      if (text_.label(slot) && !theory_.equal(securities_.of(proc_.label(slot)),
                                              securities_.under(instance_, text_.label(slot))))
        return false;
    return std::ranges::all_of(program_.theories[text_.theory.id].relations,
                               [&](const Relation &relation) {
                                 return theory_.below(securities_.under(instance_, relation.lower),
                                                      securities_.under(instance_, relation.upper));
                               }) &&
           std::ranges::equal(proc_.parameters, text_.parameters,
                              [](const auto &a, const auto &b) { return a.type == b.type; });
  }

  bool same(const Ref<ChannelId> &copy, const Ref<ChannelId> &text) const {
    return copy.id ? proc_.channels.position(copy.id) == text_.channels.position(text.id)
                   : !text.id;
  }

  bool keeps(const Action &copy, const Action &text) {
    if (copy.kind != text.kind || copy.tag.name != text.tag.name ||
        !same(copy.channel, text.channel) || !same(copy.other, text.other) ||
        copy.branches.size() != text.branches.size())
      return false;
    for (size_t i = 0; i < copy.branches.size(); ++i) {
      const Branch &a = program_.branches[copy.branches[i]];
      const Branch &b = program_.branches[text.branches[i]];
      if (a.name != b.name ||
          proc_.actions.position(a.actions[0]) != text_.actions.position(b.actions[0]))
        return false;
    }
    return !copy.call || keeps(program_.calls[copy.call], program_.asWritten(text.call));
  }

  bool keeps(const Call &copy, const Call &text) {
    const Proc &callee = program_.procs[copy.callee.id];
    if ((callee.origin ? callee.origin : copy.callee.id) != text.callee.id ||
        !std::ranges::equal(copy.arguments, text.arguments,
                            [&](const auto &a, const auto &b) { return same(a, b); }))
      return false;
    if (callee.origin && (callee.theory.id != proc_.theory.id || !copy.terms.empty()))
      return false;
    // A call that is left as it was is never judged, or is right as it is.
    if (!text.bracketed || !copy.origin)
      return true;
    const std::vector<TermId> &terms = callee.origin ? callee.instance : copy.terms;
    for (size_t i = 0; i < terms.size(); ++i) {
      const Security written =
          text.terms.empty()
              ? securities_.argument(instance_, program_.theories[text_.theory.id].variables[i])
              : securities_.under(instance_, text.terms[i]);
      if (!theory_.equal(securities_.of(terms[i]), written))
        return false;
    }
    return true;
  }

  const Program &program_;
  Securities &securities_;
  const Proc &proc_;
  const Proc &text_;
  Entailment &theory_;
  /// The text's variables, as terms of the copy.
  Call instance_;
};

bool keepsExec(const Unit &unit) {
  const Program &program = unit.program;
  const Securities &securities = unit.facts.logic->securities;
  const Call &text = program.asWritten(program.main);
  const Proc &main = program.mainProc();
  return !main.generic &&
         (!main.origin || (main.origin == text.callee.id &&
                           std::ranges::equal(main.instance, text.terms, [&](TermId a, TermId b) {
                             return securities.of(a) == securities.of(b);
                           })));
}

/// A process that `ifc` and `sync` would pass over, or that is not the user's. None if all is well.
ProcId unconfirmed(Unit &unit) {
  const Program &program = unit.program;
  Table<ProcId, bool> judged(program.procs.size());
  for (const ProcId id : passes::judgeableProcs(unit)) {
    if (!Fidelity(unit, id).holds())
      return id;
    judged[id] = judged[program.procs[id].origin ? program.procs[id].origin : id] = true;
  }
  for (const ProcId id : program.procs.ids())
    if (!judged[id])
      return id;
  return keepsExec(unit) ? ProcId() : program.calls[program.main].callee.id;
}

} // namespace

void passes::infer(Unit &unit) {
  Program &program = unit.program;
  if (program.shorthands.empty() || !unit.facts.logic || program.levels.size() == 0)
    return;
  const uint32_t procs = program.procs.size();
  const infer::Failures failures =
      infer::inferLabels(program, unit.facts, !unit.ran.has(Pass::NoRegrading), unit.sketch);
  unit.inferenceSteps = failures.steps;
  for (const infer::Conflict &conflict : failures.conflicts)
    reportConflict(unit, conflict);
  for (const infer::PastLimit &past : failures.limits)
    unit.diagnostics.report(code::limitExceeded, program.procs[past.root].span, past.limit)
        .label("inference starts here, and gave up: labels may well fit")
        .help("give more processes a full header, and their calls terms, so that less is left to "
              "infer; a 'regrade' after a case helps too, as it stops the copying");
  checkHeaders(unit, program.procs.since(procs));
  if (!unit.accepted())
    return;
  if (const ProcId id = unconfirmed(unit))
    unit.diagnostics
        .report(code::noLabelsFit, program.procs[id].span,
                "what was inferred here is not confirmed")
        .help("write this header in full; if this error stays, it is a fault in sintegrity");
  program.elaborated = unit.accepted();
}

} // namespace sintegrity
