#include "sintegrity/errors/sync_errors.h"

#include "sintegrity/errors/advice.h"
#include "sintegrity/ir/printer.h"

namespace sintegrity {
namespace {

/// Of two actions that part, the one that ranks first makes for the more useful advice.
int rank(const Action &action) {
  if (action.kind == Action::Select || action.kind == Action::Send)
    return 0;
  return action.receives() ? 1 : action.kind == Action::Spawn ? 2 : 3;
}

/// The labels of a process, where they are known.
struct Labels {
  const Flow &flow;
  Securities &securities;
  Entailment &theory;
};

class PartingExplainer {
public:
  PartingExplainer(const Unit &unit, const Parting &parting, const Labels *labels,
                   std::string cause = "")
      : program_(unit.program), labels_(labels), cause_(std::move(cause)), parting_(parting),
        case_(program_.actions[parting.caseAction]) {}

  Diagnostic &explain(Unit &unit, ProcId proc) {
    Diagnostics &diagnostics = unit.diagnostics;
    const Action &left = program_.actions[parting_.left];
    const Action &right = program_.actions[parting_.right];
    const bool alike = describe(left) == describe(right);
    Diagnostic &error = diagnostics.report(code::unsynchronizedBranches, case_.span,
                                           "the branches of this case are not synchronized");
    unit.facts.failures.push_back({&error, proc, parting_.caseAction, parting_});
    return error
        .note(left.span,
              fmt::format("after '{}', the process {} here", branch(parting_.left), describe(left)))
        .note(right.span, fmt::format("after '{}', it {} {}", branch(parting_.right),
                                      describe(right), alike ? contrast(left, right) : "instead"))
        .help(rank(right) < rank(left) ? advise(right, left) : advise(left, right));
  }

private:
  const std::string &branch(ActionId action) const {
    return program_.spell(program_.branches[program_.branchHolding(case_, action)]);
  }

  std::string describe(const Action &action) const {
    if (program_.isRegrade(action))
      return "regrades";
    if (action.kind == Action::Spawn)
      return fmt::format("calls '{}'", program_.spell(program_.callee(action)));
    if (action.kind == Action::Forward && action.tail &&
        program_.isRegrade(program_.actions[action.previous]))
      return "regrades";
    if (action.kind == Action::Forward && action.tail)
      return fmt::format("hands '{}' over to '{}'", program_.spell(action.channel),
                         program_.spell(program_.callee(program_.actions[action.previous])));
    const std::string &channel = program_.spell(action.channel);
    switch (action.kind) {
    case Action::Select: return fmt::format("sends on '{}'", channel);
    case Action::Send:
      return fmt::format("sends '{}' on '{}'", program_.spell(action.other), channel);
    case Action::Wait: return fmt::format("waits for '{}'", channel);
    case Action::Close: return fmt::format("closes '{}'", channel);
    case Action::Forward: return fmt::format("forwards '{}'", program_.spell(action.other));
    default: return fmt::format("receives on '{}'", channel);
    }
  }

  /// How two actions differ that read alike.
  std::string contrast(const Action &left, const Action &right) const {
    if (program_.isRegrade(left))
      return left.span == right.span ? "too, but with other channels or types"
                                     : "too, but by another 'regrade'";
    if (left.kind == Action::Spawn && spell(program_, left) != spell(program_, right))
      return "too, but with other terms or channels";
    return "too, but a name here stands for another channel";
  }

  std::string advise(const Action &action, const Action &other) const {
    if (program_.isRegrade(action))
      return fmt::format(
          "each 'regrade' in the text starts a process of its own; write one, after "
          "the case, where the branches meet with the same channels at equal types; {}",
          advice::noRelease);
    if (action.kind == Action::Spawn && other.kind == Action::Spawn &&
        program_.calls[action.call].callee.name != program_.calls[other.call].callee.name)
      return fmt::format("{}; {}", callAdvice(action), advice::secretState);
    if (action.kind == Action::Spawn)
      return callAdvice(action);
    if (rank(action) == 3)
      return "when a process ends can be seen, so both branches must end in the same way";
    const std::string &name = program_.spell(action.channel);
    if (action.receives())
      return fmt::format("if '{}' stays silent, only one branch stalls, so both must receive on it "
                         "at the same point",
                         name);
    return fmt::format("'{}' {}, so both branches must send on it at the same point", name,
                       labels_ ? "has integrity " +
                                     labels_->securities.spell(integrityOf(action.channel))
                               : "cannot have an integrity as high as the secret" + cause_);
  }

  Security integrityOf(const Ref<ChannelId> &channel) const {
    return labels_->flow.label[channel.id].integrity;
  }

  std::string whyKept(const Action &action) const {
    if (!labels_)
      return "cannot keep to an integrity as high as the secret" + cause_;
    const Call &call = program_.calls[action.call];
    Securities &securities = labels_->securities;
    const Security secret = labels_->flow.after[parting_.caseAction].confidentiality;
    const Security start = securities.under(call, program_.callee(action).start.integrity);
    std::string reason = "starts at integrity " + securities.spell(start);
    if (labels_->theory.below(secret, start))
      for (const Ref<ChannelId> &argument : call.arguments)
        if (!labels_->theory.below(secret, integrityOf(argument)))
          reason = fmt::format("is given '{}', of integrity {}", program_.spell(argument),
                               securities.spell(integrityOf(argument)));
    return reason;
  }

  std::string callAdvice(const Action &action) const {
    return fmt::format("'{}' {}, so both branches must call it at the same point, with the same "
                       "terms and channels",
                       program_.spell(program_.calls[action.call].callee), whyKept(action));
  }

  const Program &program_;
  const Labels *labels_;
  /// Where labels are not known: why an integrity cannot be higher.
  std::string cause_;
  const Parting &parting_;
  const Action &case_;
};

} // namespace

void reportParting(Unit &unit, ProcId proc, const Parting &parting) {
  const Labels labels{*unit.facts.flow, unit.facts.logic->securities,
                      *unit.facts.logic->in(unit.program.procs[proc].theory.id)};
  const Grade running = labels.flow.after[parting.caseAction];
  const Grade heard = labels.flow.label[unit.program.actions[parting.caseAction].channel.id];
  PartingExplainer(unit, parting, &labels)
      .explain(unit, proc)
      .label(fmt::format("{} a secret at level {}, and may later regrade to {}",
                         labels.theory.equal(heard.confidentiality, running.confidentiality)
                             ? "learns"
                             : "already holds",
                         labels.securities.spell(running.confidentiality),
                         labels.securities.spell(running.integrity)));
}

Diagnostic &reportParting(Unit &unit, ProcId proc, const Parting &parting,
                          const std::string &secret, const std::string &cause) {
  return PartingExplainer(unit, parting, nullptr, cause.empty() ? "" : " (" + cause + ")")
      .explain(unit, proc)
      .label(fmt::format("depends on a secret{}, and may later regrade below it",
                         secret.empty() ? "" : " at level " + secret));
}

} // namespace sintegrity
