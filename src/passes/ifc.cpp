// The `ifc` pass: the security premises of the typing rules, which the paper prints in red. The
// receiving rules have none: they raise the running level, which is in the flow.
#include "passes.h"
#include "prover.h"
#include "sintegrity/errors/advice.h"
#include "sintegrity/errors/data_errors.h"
#include "sintegrity/errors/divergence.h"
#include "sintegrity/ir/printer.h"

namespace sintegrity {
namespace {

class FlowChecker {
public:
  FlowChecker(Unit &unit, ProcId id)
      : unit_(unit), program_(unit.program), facts_(unit.facts), flow_(*facts_.flow),
        securities_(facts_.logic->securities), id_(id), proc_(program_.procs[id]),
        theory_(*facts_.logic->in(proc_.theory.id)), prover_(unit, proc_),
        headerRejected_(facts_.badHeaders.contains(id)) {}

  bool check() {
    bool all = true;
    for (const ActionId id : proc_.actions) {
      const Action &action = program_.actions[current_ = id];
      prover_.recordIn(facts_.proofs ? &facts_.proofs->ofAction[id] : nullptr);
      if (holds(action))
        continue;
      all = false;
      facts_.blamed.insert(action.kind == Action::Forward && action.tail ? action.previous : id);
    }
    return all;
  }

private:
  bool holds(const Action &action) {
    switch (action.kind) {
    case Action::Select:
    case Action::Release: return select(action);
    case Action::Send: return send(action);
    case Action::Forward: return forward(action);
    case Action::Spawn:
    case Action::Regrade: return spawnHeld_ = spawn(action);
    default: return true;
    }
  }

  /// ⊕R₁, ⊕R₂, &L₁, &L₂
  bool select(const Action &action) { return maySend(action) && labelKeepsProtocol(action); }

  /// ⊗R, ⊸L
  bool send(const Action &action) {
    return maySend(action) &&
           hasLabel(program_.writtenOther(action), action.given, label(action.channel),
                    action.channel, "its carrier '{}' has",
                    "a channel takes its carrier's label when it is received");
  }

  /// Fwd
  bool forward(const Action &action) {
    if (action.tail && !spawnHeld_)
      return true;
    const Word source =
        action.tail ? calleeOf(program_.actions[action.previous]) : program_.writtenOther(action);
    return hasLabel(source, action.given, label(action.channel), action.channel,
                    "the provided channel '{}' has",
                    "the two become one channel, which has one label");
  }

  /// Spawn
  bool spawn(const Action &action) {
    const Call &call = program_.calls[action.call];
    const Proc &callee = program_.callee(action);
    return satisfiesTheory(call, callee) && argumentsFit(call, callee) &&
           childBelowParent(action) && regradesWithinIntegrity(call, callee);
  }

  Grade label(ChannelId channel) const { return flow_.label[channel]; }
  const Word &calleeOf(const Action &spawn) const { return program_.calls[spawn.call].callee; }

  void noteLabel(Diagnostic &error, ChannelId channel) const {
    error.note(program_.channels[channel].span,
               fmt::format("'{}' has the label {}", program_.spell(channel),
                           securities_.spell(flow_.label[channel])));
  }

  /// The first action on a way to here after which a part of the running level is not below
  /// `bound`.
  ActionId firstAbove(Security Grade::*part, Security bound) {
    const auto isAbove = [&](ActionId id) { return !theory_.below(flow_.before[id].*part, bound); };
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
                           securities_.spell(flow_.after(id))));
    return true;
  }

  std::string startsTooHigh(std::string_view otherwise) const {
    return fmt::format("the cause is the starting level, 'at {}': start the process lower, or {}",
                       securities_.spell(securities_.of(proc_.start)), otherwise);
  }

  /// ⟨d,f⟩ ⊑ ⟨c,e⟩
  bool maySend(const Action &action) {
    // On the provided channel this follows from Σ₃, whose failure is reported.
    if (headerRejected_ && action.channel == proc_.provided().channel)
      return true;
    const Grade running = flow_.before[current_];
    const Grade channel = label(action.channel);
    const Unproved unproved = prover_.below(running, channel);
    if (unproved.empty())
      return true;
    const std::string &name = program_.spell(action.channel);
    if (Diagnostic *error =
            prover_.report(unproved, code::insecureSend, program_.spanOf(action), name)) {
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
      if (received && program_.actions[cause_].kind == Action::If)
        error->help(adviseOnCondition(program_, cause_, current_));
      if (received && !unproved.integrity &&
          !sameSendInEachBranch(program_.ast, program_.originOf(action).step).empty())
        error->help(advice::sameSend);
    }
    return false;
  }

  /// c = e, or all continuation types are equal
  bool labelKeepsProtocol(const Action &action) {
    const Grade channel = label(action.channel);
    const TypeId type = facts_.typing->type[current_];
    const Unproved unproved = prover_.unequal(channel.confidentiality, channel.integrity);
    if (unproved.empty())
      return prover_.assume(CheckedPremise::PublicLabel, true);
    if (prover_.assume(CheckedPremise::UniformChoice, facts_.types->isUniform(type)))
      return true;
    if (Diagnostic *error =
            prover_.report(unproved, code::secretPicksProtocol, program_.spanOf(action),
                           program_.spell(action.channel))) {
      noteLabel(*error, action.channel);
      error->note(facts_.types->shape(type).span, "these tags go on with different types")
          .help(advice::equalContinuations);
    }
    return false;
  }

  /// The label of `channel` equals `wanted`, which `owner` has.
  bool hasLabel(const Word &subject, ChannelId channel, Grade wanted, ChannelId owner,
                std::string_view ownerPhrase, std::string_view why) {
    const Unproved unproved = prover_.equal(flow_.label[channel], wanted);
    if (unproved.empty())
      return true;
    if (Diagnostic *error =
            prover_.report(unproved, code::labelMismatch, subject.span, program_.spell(subject),
                           securities_.spell(flow_.label[channel]),
                           fmt::format(fmt::runtime(ownerPhrase), program_.spell(owner)),
                           securities_.spell(wanted)))
      error
          ->note(program_.channels[owner].span,
                 fmt::format("'{}' is bound here", program_.spell(owner)))
          .help(fmt::format("the labels must be equal: {}; {}", why, advice::relay));
    return false;
  }

  /// Ψ ⊩ γ : Ψ′
  bool satisfiesTheory(const Call &call, const Proc &callee) {
    if (call.terms.empty() && callee.theory.id == proc_.theory.id)
      return prover_.assume(CheckedPremise::Identity, true);
    const Theory &theory = program_.theories[callee.theory.id];
    for (const Relation &relation : theory.relations) {
      const Unproved unproved = prover_.below(securities_.under(call, relation.lower),
                                              securities_.under(call, relation.upper));
      if (unproved.empty())
        continue;
      if (Diagnostic *error =
              prover_.report(unproved, code::callBreaksTheory, call.span, program_.spell(theory)))
        error->note(relation.span, "the theory asks for " + spell(program_, relation))
            .help("the callee was checked under its theory, so the terms must satisfy it");
      return false;
    }
    return true;
  }

  /// γ(Δ′) = Δ
  bool argumentsFit(const Call &call, const Proc &callee) {
    for (size_t i = 0; i < call.arguments.size(); ++i) {
      const Parameter &parameter = callee.used()[i];
      const Ref<ChannelId> &argument = program_.argumentsOf(call)[i];
      if (!hasLabel(argument, argument.id, securities_.under(call, parameter.label),
                    parameter.channel, "the parameter '{}' needs",
                    "the callee was checked for that label"))
        return false;
    }
    return true;
  }

  /// ⟨γψ,γω⟩ ⊑ ⟨c,e⟩
  bool childBelowParent(const Action &action) {
    const ChannelId provided = proc_.provided().channel;
    const Unproved unproved = prover_.below(label(action.bound), flow_.label[provided]);
    if (unproved.empty())
      return true;
    const Word &callee = calleeOf(action);
    if (Diagnostic *error = prover_.report(unproved, code::childAboveParent, callee.span,
                                           program_.spell(callee), program_.spell(provided))) {
      error->note(program_.callee(action).provided().label.span,
                  "in this call, it provides a channel at " +
                      securities_.spell(label(action.bound)));
      noteLabel(*error, provided);
      error->help("a process may pass on all it hears from its children, so no child's label may "
                  "be above its own provided channel's");
    }
    return false;
  }

  /// f ⊑ γψ₀ and f ⊑ γω₀
  bool regradesWithinIntegrity(const Call &call, const Proc &callee) {
    const Security integrity = flow_.before[current_].integrity;
    const Grade start = securities_.under(call, callee.start);
    const Unproved unproved = prover_.below(Grade{integrity, integrity}, start);
    if (unproved.empty())
      return true;
    if (Diagnostic *error =
            prover_.report(unproved, code::regradesTooLow, call.span, program_.spell(callee),
                           securities_.spell(start), securities_.spell(integrity))) {
      const bool received = noteCause(*error, &Grade::integrity, unproved.front().upper);
      error
          ->note(callee.start.span,
                 fmt::format("'{}' gets its starting level here", program_.spell(callee)))
          .help(!received ? startsTooHigh("the callee higher")
                          : fmt::format(
                                "that the callee runs at all shows what was received; start it "
                                "higher, or receive "
                                "on a channel of lower integrity and keep the branches in step; {}",
                                advice::noRelease));
    }
    return false;
  }

  const Unit &unit_;
  const Program &program_;
  Facts &facts_;
  const Flow &flow_;
  Securities &securities_;
  ProcId id_;
  const Proc &proc_;
  Entailment &theory_;
  Prover prover_;
  bool headerRejected_;
  ActionId current_;
  /// What the last error named as its cause.
  ActionId cause_;
  bool spawnHeld_ = true;
};

} // namespace

void passes::ifc(Unit &unit) {
  for (const ProcId id : judgeableProcs(unit))
    inInstance(unit, id, [&] {
      const bool holds = FlowChecker(unit, id).check();
      if (checkData(unit, id) && holds)
        unit.facts.approve(id, Pass::Ifc);
    });
  checkPartners(unit);
}

} // namespace sintegrity
