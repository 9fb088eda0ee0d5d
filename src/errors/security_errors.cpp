#include "sintegrity/errors/security_errors.h"

#include "sintegrity/errors/advice.h"
#include "sintegrity/errors/data_errors.h"
#include "sintegrity/errors/divergence.h"
#include "sintegrity/errors/release_advice.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

std::string_view failingHalves(const Unproved &unproved) {
  if (unproved.confidentiality)
    return unproved.integrity ? "confidentiality and integrity fail: " : "confidentiality fails: ";
  return unproved.integrity ? "integrity fails: " : "";
}

class SecurityExplainer {
public:
  SecurityExplainer(Unit &unit, ProcId id)
      : unit_(unit), program_(unit.program), facts_(unit.facts),
        securities_(facts_.logic->securities), id_(id), proc_(program_.procs[id]),
        theory_(*facts_.logic->in(proc_.theory.id)) {}

  void explain(const SecurityFailure &failure) {
    failure_ = &failure;
    if (!(current_ = failure.action))
      return header(failure.position);
    const Action &action = program_.actions[current_];
    facts_.blamed.insert(action.kind == Action::Forward && action.tail ? action.previous
                                                                       : current_);
    switch (failure.premise) {
    case SecurityFailure::MaySend: return maySend(action);
    case SecurityFailure::LabelKeepsProtocol: return labelKeepsProtocol(action);
    case SecurityFailure::CarrierLabel:
      return otherLabel(program_.writtenOther(action), action.given, label(action.channel),
                        action.channel, "its carrier '{}' has",
                        "a channel takes its carrier's label when it is received");
    case SecurityFailure::ForwardLabel:
      return otherLabel(
          action.tail ? calleeOf(program_.actions[action.previous]) : program_.writtenOther(action),
          action.given, label(action.channel), action.channel, "the provided channel '{}' has",
          "the two become one channel, which has one label");
    case SecurityFailure::DataSend: return sendData(action);
    case SecurityFailure::DataSendUnderSecret: return sendUnderSecret(action);
    default:
      return call(action, program_.calls[action.call], program_.callee(action), failure.position);
    }
  }

private:
  /// With the relation that the premise needs and, if the theory could state that, the fix. Null if
  /// the process already has this error.
  template <class... Arguments>
  Diagnostic *report(const Code &code, Span span, const Arguments &...arguments) {
    Diagnostic *error = unit_.diagnostics.reportOnce(proc_.extent, code, span, arguments...);
    if (error)
      noteUnproved(*error, failure_->unproved);
    return error;
  }

  void noteUnproved(Diagnostic &error, const Unproved &unproved) const {
    const Theory &theory = unit_.program.theories[proc_.theory.id];
    const std::string &name = unit_.program.spell(theory);
    std::vector<std::string> relations;
    for (const auto [lower, upper] : unproved)
      relations.push_back(securities_.spell(lower) + " <= " + securities_.spell(upper));
    error.label(fmt::format(
        "{}needs {}, which {}", failingHalves(unproved), prose(relations, "and"),
        theory.variables.empty() ? "the lattice denies"
                                 : fmt::format("the theory '{}' does not prove", name)));
    if (!theory_.satisfiableWith(unproved))
      return;
    const Source &source = unit_.source;
    const bool oneLine = source.lineOf(theory.relationsEnd) == source.lineOf(theory.extent.end);
    const std::string space = oneLine ? " " : std::string(source.newline()) + "  ";
    const std::string text = space + joined(relations, ";" + space);
    const std::string what = fmt::format("'{}' to the theory '{}'", joined(relations, "; "), name);
    error.propose("add " + what, {{theory.relationsEnd, theory.relationsEnd},
                                  theory.needsSeparator ? ";" + text : text + ";"});
    error.proposals.back().objection = fmt::format("adding {} is no repair", what);
  }

  void header(size_t slot) {
    const Span span = proc_.label(slot).span;
    const ChannelId channel =
        slot < proc_.startSlot() ? proc_.parameters[slot].channel : ChannelId();
    const std::string subject = channel ? quote(program_.spell(channel)) : "the starting level";
    if (failure_->premise == SecurityFailure::LabelWellFormed) {
      if (Diagnostic *error = report(code::integrityAboveConfidentiality, span, subject))
        error->help(advice::integrityBelow);
      return;
    }
    // A provided label that is too low is one mistake, however many labels it is not above.
    const Unproved &unproved = failure_->unproved;
    if (std::ranges::all_of(
            unproved, [&](Inequality part) { return std::ranges::count(reported_, part) > 0; }))
      return;
    const Parameter &provided = proc_.provided();
    const std::string &name = program_.spell(provided.channel);
    if (Diagnostic *error = report(code::aboveProvided, span, subject, name)) {
      reported_.insert(reported_.end(), unproved.begin(), unproved.end());
      error
          ->note(provided.label.span,
                 fmt::format("'{}' has the label {}", name,
                             securities_.spell(securities_.of(provided.label))))
          .help(advice::providedIsHighest);
      noteFirstUse(*error, channel);
    }
  }

  void noteFirstUse(Diagnostic &error, ChannelId channel) const {
    const ast::Program &ast = program_.ast;
    const ast::ProcId definition = program_.originOf(proc_).definition;
    if (!channel || !definition)
      return;
    for (const ast::Step &step : ast.steps.slice(ast.stepsOf(ast.procs[definition]))) {
      bool uses = false;
      ast.forEachUse(step,
                     [&](const Word &use) { uses |= use.name == program_.channels[channel].name; });
      if (uses) {
        error.note(step.span,
                   fmt::format("the process first uses '{}' here", program_.spell(channel)));
        return;
      }
    }
  }

  Grade label(ChannelId channel) const { return facts_.flow->label[channel]; }
  const Word &calleeOf(const Action &spawn) const { return program_.calls[spawn.call].callee; }

  void noteLabel(Diagnostic &error, ChannelId channel) const {
    error.note(program_.channels[channel].span,
               fmt::format("'{}' has the label {}", program_.spell(channel),
                           securities_.spell(facts_.flow->label[channel])));
  }

  /// The first action on a way to here after which a part of the running level is not below
  /// `bound`.
  ActionId firstAbove(Security Grade::*part, Security bound) {
    const auto isAbove = [&](ActionId id) {
      return !theory_.below(facts_.flow->before[id].*part, bound);
    };
    ActionId id = current_;
    while (isAbove(id)) {
      const ActionId merge = id;
      id = program_.actions[id].previous;
      // Of the ways into a Merge, one is above.
      while (program_.actions[merge].kind == Action::Merge &&
             !(program_.next(id) == merge && isAbove(id)))
        id = id.next();
    }
    return id;
  }

  /// Points at the first receive after which a part of the running level was not below `bound`.
  /// False if the process starts so.
  bool noteCause(Diagnostic &error, Security Grade::*part, Security bound) {
    const Grade start = securities_.of(proc_.start);
    if (!theory_.below(start.*part, bound)) {
      error.note(proc_.start.span, "the process starts at " + securities_.spell(start));
      return false;
    }
    const ActionId id = cause_ = firstAbove(part, bound);
    const Action &cause = program_.actions[id];
    facts_.blamed.insert(id);
    for (const DatumId condition : facts_.data.operandsOf(id))
      noteSecretData(error, unit_, id_, condition, bound);
    error.note(program_.spanOf(id),
               fmt::format("{} raises the running level to {}",
                           cause.channel
                               ? fmt::format("this receive on '{}'", program_.spell(cause.channel))
                               : "this condition",
                           securities_.spell(facts_.flow->after(id))));
    return true;
  }

  std::string startsTooHigh(std::string_view otherwise) const {
    return fmt::format("the cause is the starting level, 'at {}': start the process lower, or {}",
                       securities_.spell(securities_.of(proc_.start)), otherwise);
  }

  void maySend(const Action &action) {
    const std::string &name = program_.spell(action.channel);
    Diagnostic *error = report(code::insecureSend, program_.spanOf(action), name);
    if (!error)
      return;
    const Unproved &unproved = failure_->unproved;
    const Grade channel = label(action.channel);
    const auto part = unproved.confidentiality ? &Grade::confidentiality : &Grade::integrity;
    const bool received = noteCause(*error, part, channel.*part);
    noteLabel(*error, action.channel);
    if (!unproved.integrity)
      facts_.failures.push_back({error, id_, current_, {}});
    const std::string raise = fmt::format(
        "raise the {} of '{}'{}", unproved.confidentiality ? "label" : "integrity", name,
        unproved.integrity ? "" : ", or regrade first by calling a process that starts lower");
    const std::string_view why =
        unproved.confidentiality
            ? "even that a message is sent shows that the receive happened"
            : "whether this is sent depends on a channel of higher integrity, and the receiver "
              "may regrade below that";
    error->help(received ? fmt::format("{}; send earlier, or {}", why, raise)
                         : startsTooHigh(raise));
    if (received && program_.actions[cause_].tests())
      error->help(adviseOnCondition(program_, cause_, current_));
    if (received && !unproved.integrity &&
        !sameSendInEachBranch(program_.ast, program_.originOf(action).step).empty())
      error->help(advice::sameSend);
  }

  void labelKeepsProtocol(const Action &action) {
    if (Diagnostic *error = report(code::secretPicksProtocol, program_.spanOf(action),
                                   program_.spell(action.channel))) {
      noteLabel(*error, action.channel);
      error
          ->note(facts_.types->shape(facts_.typing->type[current_]).span,
                 "these tags go on with different types")
          .help(advice::equalContinuations);
    }
  }

  /// The label of `channel` is not `wanted`, which `owner` has.
  void otherLabel(const Word &subject, ChannelId channel, Grade wanted, ChannelId owner,
                  std::string_view ownerPhrase, std::string_view why) {
    if (Diagnostic *error = report(code::labelMismatch, subject.span, program_.spell(subject),
                                   securities_.spell(label(channel)),
                                   fmt::format(fmt::runtime(ownerPhrase), program_.spell(owner)),
                                   securities_.spell(wanted)))
      error
          ->note(program_.channels[owner].span,
                 fmt::format("'{}' is bound here", program_.spell(owner)))
          .help(fmt::format("the labels must be equal: {}; {}", why, advice::relay));
  }

  void call(const Action &action, const Call &call, const Proc &callee, size_t position) {
    const Theory &theory = program_.theories[callee.theory.id];
    switch (failure_->premise) {
    case SecurityFailure::SatisfiesTheory:
      if (Diagnostic *error = report(code::callBreaksTheory, call.span, program_.spell(theory)))
        error
            ->note(theory.relations[position].span,
                   "the theory asks for " + spell(program_, theory.relations[position]))
            .help("the callee was checked under its theory, so the terms must satisfy it");
      return;
    case SecurityFailure::ArgumentLabel:
      return otherLabel(
          program_.argumentsOf(call)[position], program_.argumentsOf(call)[position].id,
          securities_.under(call, callee.used()[position].label), callee.used()[position].channel,
          "the parameter '{}' needs", "the callee was checked for that label");
    case SecurityFailure::ChildBelowParent: return childAboveParent(action);
    case SecurityFailure::DataPass: return passData(action, position);
    default: return regradesTooLow(call, callee);
    }
  }

  void childAboveParent(const Action &action) {
    const ChannelId provided = proc_.provided().channel;
    const Word &callee = calleeOf(action);
    if (Diagnostic *error = report(code::childAboveParent, callee.span, program_.spell(callee),
                                   program_.spell(provided))) {
      error->note(program_.callee(action).provided().label.span,
                  "in this call, it provides a channel at " +
                      securities_.spell(label(action.bound)));
      noteLabel(*error, provided);
      error->help("a process may pass on all it hears from its children, so no child's label may "
                  "be above its own provided channel's");
    }
  }

  void regradesTooLow(const Call &call, const Proc &callee) {
    Diagnostic *error = report(code::regradesTooLow, call.span, program_.spell(callee),
                               securities_.spell(securities_.under(call, callee.start)),
                               securities_.spell(facts_.flow->before[current_].integrity));
    if (!error)
      return;
    const bool received = noteCause(*error, &Grade::integrity, failure_->unproved.front().upper);
    error
        ->note(callee.start.span,
               fmt::format("'{}' gets its starting level here", program_.spell(callee)))
        .help(!received
                  ? startsTooHigh("the callee higher")
                  : fmt::format("that the callee runs at all shows what was received; start it "
                                "higher, or receive on a channel of lower integrity and keep the "
                                "branches in step; {}",
                                advice::noRelease));
  }

  void sendData(const Action &send) {
    const Ref<RegisterId> &value = program_.operandsOf(send).front();
    const auto [secret, allowed] = failure_->unproved.front();
    if (Diagnostic *error = report(code::insecureSend, value.span, program_.spell(send.channel))) {
      error->message = fmt::format("{} a secret at level {}, and '{}' has the level {}",
                                   holderOf(unit_, value), securities_.spell(secret),
                                   program_.spell(send.channel), securities_.spell(allowed));
      noteWayOfData(*error);
      error->help(adviseOnRelease(unit_, id_, current_, secret, allowed));
    }
  }

  void sendUnderSecret(const Action &send) {
    if (Diagnostic *error =
            report(code::insecureSend, program_.spanOf(send), program_.spell(send.channel)))
      error->help("the message has a level of its own, and its data would tell what the process "
                  "has learnt; 'regrade' first, or raise that level");
  }

  void passData(const Action &spawn, size_t position) {
    // What was released, and what a loop goes over, have no name.
    const DataParameter &parameter = program_.callee(spawn).data[position];
    const Ref<RegisterId> &value = program_.operandsOf(spawn)[position];
    const auto [secret, allowed] = failure_->unproved.front();
    if (Diagnostic *error =
            report(code::labelMismatch, value.span, clip(unit_.source.text(value.span), 40),
                   securities_.spell(secret),
                   parameter.name
                       ? fmt::format("the parameter '{}' takes at most", program_.spell(parameter))
                       : "what follows takes at most",
                   securities_.spell(allowed))) {
      noteWayOfData(*error);
      error->help(
          "the callee was checked for that level; raise it there, or leave it to be inferred");
    }
  }

  void noteWayOfData(Diagnostic &error) {
    const DatumId datum = facts_.data.operandsOf(current_)[failure_->position];
    facts_.failures.push_back(
        {&error,
         id_,
         current_,
         {},
         noteSecretData(error, unit_, id_, datum, failure_->unproved.front().upper)});
  }

  Unit &unit_;
  const Program &program_;
  Facts &facts_;
  Securities &securities_;
  ProcId id_;
  const Proc &proc_;
  Entailment &theory_;
  const SecurityFailure *failure_ = nullptr;
  ActionId current_;
  /// What the last error named as its cause.
  ActionId cause_;
  std::vector<Inequality> reported_;
};

} // namespace

void reportFailures(Unit &unit, ProcId proc, const std::vector<SecurityFailure> &failures) {
  SecurityExplainer explainer(unit, proc);
  for (const SecurityFailure &failure : failures)
    explainer.explain(failure);
}

void reportExecFailure(Unit &unit, const SecurityFailure &failure) {
  const Program &program = unit.program;
  const Securities &securities = unit.facts.logic->securities;
  const Theory &theory = program.theories[program.mainProc().theory.id];
  const Relation &relation = theory.relations[failure.position];
  unit.diagnostics
      .report(code::execBreaksTheory, program.calls[program.main].span, program.spell(theory))
      .label(fmt::format("needs {} <= {}, which the lattice denies",
                         securities.spell(failure.unproved[0].lower),
                         securities.spell(failure.unproved[0].upper)))
      .note(relation.span, "the theory asks for " + spell(program, relation))
      .help("choose levels that satisfy each relation of the theory");
}

} // namespace sintegrity
