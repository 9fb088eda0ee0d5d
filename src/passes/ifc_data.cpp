// The premises that our rules for data add to `ifc`. Those without a premise only give levels, in
// analysis/data_flow.cpp.
#include "passes.h"
#include "prover.h"
#include "sintegrity/errors/data_errors.h"
#include "sintegrity/errors/release_advice.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

class DataChecker {
public:
  DataChecker(Unit &unit, ProcId id)
      : unit_(unit), program_(unit.program), flow_(*unit.facts.flow),
        securities_(unit.facts.logic->securities), id_(id), prover_(unit, program_.procs[id]) {}

  bool holds(ActionId id) {
    const Action &action = program_.actions[current_ = id];
    prover_.recordIn(unit_.facts.proofs ? &unit_.facts.proofs->ofAction[id] : nullptr);
    return action.channel ? sendData(action) : !action.call || passData(action);
  }

private:
  /// Data-Send: L(v) ⊑ c
  bool sendData(const Action &send) {
    const Ref<RegisterId> &value = program_.operandsOf(send).front();
    const DatumId datum = flow_.data->operandsOf(current_)[0];
    const Security channel = flow_.label[send.channel].confidentiality;
    const Unproved unproved = prover_.below(flow_.levels[datum], channel);
    if (unproved.empty())
      return true;
    if (Diagnostic *error = prover_.report(unproved, code::insecureSend, value.span,
                                           program_.spell(send.channel))) {
      const std::string secret = securities_.spell(flow_.levels[datum]);
      error->message =
          fmt::format("{} a secret at level {}, and '{}' has the level {}", holderOf(unit_, value),
                      secret, program_.spell(send.channel), securities_.spell(channel));
      explain(*error, datum, channel);
      error->help(adviseOnRelease(unit_, id_, current_, flow_.levels[datum], channel));
    }
    return false;
  }

  /// Data-Pass: L(v) ⊑ c, for each data parameter at [c]. An expression has joined the running
  /// level.
  bool passData(const Action &spawn) {
    const Proc &callee = program_.callee(spawn);
    for (size_t i = 0; i < callee.data.size(); ++i) {
      const Ref<RegisterId> &value = program_.operandsOf(spawn)[i];
      const DatumId datum = flow_.data->operandsOf(current_)[i];
      const Security wanted =
          securities_.under(program_.calls[spawn.call], callee.data[i].label.confidentiality);
      const Unproved unproved = prover_.below(flow_.levels[datum], wanted);
      if (unproved.empty())
        continue;
      if (Diagnostic *error = prover_.report(
              unproved, code::labelMismatch, value.span, clip(unit_.source.text(value.span), 40),
              securities_.spell(flow_.levels[datum]),
              fmt::format("the parameter '{}' takes at most", program_.spell(callee.data[i])),
              securities_.spell(wanted))) {
        explain(*error, datum, wanted);
        error->help(
            "the callee was checked for that level; raise it there, or leave it to be inferred");
      }
      return false;
    }
    return true;
  }

  void explain(Diagnostic &error, DatumId datum, Security bound) {
    unit_.facts.failures.push_back(
        {&error, id_, current_, {}, noteSecretData(error, unit_, id_, datum, bound)});
  }

  Unit &unit_;
  const Program &program_;
  const Flow &flow_;
  Securities &securities_;
  ProcId id_;
  Prover prover_;
  ActionId current_;
};

} // namespace

bool passes::checkData(Unit &unit, ProcId proc) {
  if (unit.facts.data.datumsOf(proc).empty())
    return true;
  DataChecker checker(unit, proc);
  bool all = true;
  for (const ActionId id : unit.program.procs[proc].actions)
    // An action that is blamed already belongs to an error.
    if (!unit.facts.data.operandsOf(id).empty() && !unit.facts.blamed.contains(id) &&
        !checker.holds(id)) {
      unit.facts.blamed.insert(id);
      all = false;
    }
  return all;
}

} // namespace sintegrity
