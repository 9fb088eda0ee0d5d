#include "sync_errors.h"

#include "sintegrity/ir/printer.h"

namespace sintegrity {
namespace {

/// Of two actions that part, the one that ranks first makes for the more useful advice.
int rank(const Action &action) {
  if (action.kind == Action::Select || action.kind == Action::Send)
    return 0;
  return action.receives() ? 1 : action.kind == Action::Spawn ? 2 : 3;
}

class Explainer {
public:
  Explainer(Unit &unit, const Proc &proc, const Parting &parting)
      : program_(unit.program), flow_(*unit.facts.flow), securities_(unit.facts.logic->securities),
        theory_(*unit.facts.logic->in(proc.theory.id)), parting_(parting),
        case_(program_.actions[parting.caseAction]), running_(flow_.after[parting.caseAction]) {}

  void explain(Diagnostics &diagnostics) {
    const Action &left = program_.actions[parting_.left];
    const Action &right = program_.actions[parting_.right];
    const bool learnsHere =
        theory_.equal(flow_.label[case_.channel.id].confidentiality, running_.confidentiality);
    const bool alike = describe(left) == describe(right);
    Diagnostic &error = diagnostics.report(code::unsynchronizedBranches, case_.span);
    error
        .label(fmt::format("{} a secret at level {}, and may later regrade to {}",
                           learnsHere ? "learns" : "already holds",
                           securities_.spell(running_.confidentiality),
                           securities_.spell(running_.integrity)))
        .note(left.span,
              fmt::format("after '{}', the process {} here", branch(parting_.left), describe(left)))
        .note(right.span, fmt::format("after '{}', it {} {}", branch(parting_.right),
                                      describe(right), alike ? contrast(left, right) : "instead"))
        .help(advice(rank(right) < rank(left) ? right : left));
  }

private:
  const std::string &branch(ActionId action) const {
    return program_.spell(program_.branches[program_.branchHolding(case_, action)]);
  }

  std::string describe(const Action &action) const {
    if (action.kind == Action::Spawn)
      return fmt::format("calls '{}'", program_.spell(program_.callee(action)));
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
    if (left.kind == Action::Spawn && spell(program_, left) != spell(program_, right))
      return "too, but with other terms or channels";
    return "too, but a name here stands for another channel";
  }

  std::string advice(const Action &action) {
    if (action.kind == Action::Spawn)
      return callAdvice(action);
    if (rank(action) == 3)
      return "when a process ends can be seen, so both branches must end in the same way";
    const std::string &name = program_.spell(action.channel);
    if (action.receives())
      return fmt::format("if '{}' stays silent, only one branch stalls, so both must receive on it "
                         "at the same point",
                         name);
    return fmt::format("'{}' has integrity {}, so both branches must send on it at the same point",
                       name, securities_.spell(flow_.label[action.channel.id].integrity));
  }

  std::string callAdvice(const Action &action) {
    const Call &call = program_.calls[action.call];
    const Security start = securities_.under(call, program_.callee(action).start.integrity);
    std::string reason = "starts at integrity " + securities_.spell(start);
    if (theory_.below(running_.confidentiality, start))
      for (const Ref<ChannelId> &argument : call.arguments)
        if (const Security integrity = flow_.label[argument.id].integrity;
            !theory_.below(running_.confidentiality, integrity))
          reason = fmt::format("is given '{}', of integrity {}", program_.spell(argument),
                               securities_.spell(integrity));
    return fmt::format("'{}' {}, so both branches must call it at the same point, with the same "
                       "terms and channels",
                       program_.spell(call.callee), reason);
  }

  const Program &program_;
  const Flow &flow_;
  Securities &securities_;
  Entailment &theory_;
  const Parting &parting_;
  const Action &case_;
  Grade running_;
};

} // namespace

void reportParting(Unit &unit, const Proc &proc, const Parting &parting) {
  Explainer(unit, proc, parting).explain(unit.diagnostics);
}

} // namespace sintegrity
