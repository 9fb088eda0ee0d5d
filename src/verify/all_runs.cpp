#include "all_runs.h"

#include "prover.h"
#include "sampler.h"

namespace sintegrity::verify {
namespace {

constexpr size_t mostPaths = 8'192;
constexpr uint64_t workOfGuard = 4'000'000;

/// It does not hold where a secret tag of the environment decides how a protocol goes on.
bool theoremApplies(const Executable &code, const Table<PortId, Port> &ports) {
  return code.unit.accepted() && code.unit.ran.has(Pass::Sync) &&
         std::ranges::all_of(ports, [&](const Port &port) {
           return port.label.confidentiality == port.label.integrity ||
                  std::ranges::all_of(code.types.turns(port.type, port.programProvides),
                                      [&](const Turn &turn) {
                                        return !code.types.shape(turn.type).isChoice() ||
                                               code.types.isUniform(turn.type);
                                      });
         });
}

symbolic::Scope scopeAt(symbolic::Scope scope, size_t depth) {
  scope.depth = depth;
  return scope;
}

} // namespace

AllRuns::AllRuns(const Executable &code, const Claim &claim, size_t depth, Meter &solving,
                 bool forks)
    : code(code), ports(initialConfiguration(code, 0).ports),
      onlyReleases(claim.source != Claim::Releases && theoremApplies(code, ports)),
      building(claim.source == Claim::Releases ? claim.maxWork
                                               : limits::symbolicWork / (forks ? 1 : 2),
               solving.goOn),
      solving(solving), inputs(terms, scopeAt(claim.scope, depth)) {
  terms.waived = claim.waived;
  std::vector<Observer> watchers;
  for (const LevelId level : code.lattice.levels())
    if (const Observer each = claim.observer.value_or(Observer{{level}});
        std::ranges::any_of(ports, [&](const Port &port) { return isWatched(each, port); }))
      watchers.push_back(each);
  std::map<const symbolic::Input *, bool> isSeen;
  const auto isSeenByAll = [&](const symbolic::Input &input) {
    const auto [known, isNew] = isSeen.try_emplace(&input);
    if (isNew)
      known->second =
          forks && !watchers.empty() && std::ranges::all_of(watchers, [&](const auto &each) {
            return sees(code.lattice, each, input);
          });
    return known->second;
  };
  exploration =
      explore(code, terms, inputs,
              {onlyReleases, isSeenByAll, mostPaths, [this](Term each) { return mayHold(each); }});
}

bool AllRuns::isWatched(const Observer &observer, const Port &port) const {
  return onlyReleases ? observer.learnsFrom(code.lattice, port)
                      : !port.isHidden && observer.viewOf(code.lattice, port.label) != View::Hidden;
}

const ProtocolWalk &AllRuns::walkOf(const std::string &channel) {
  auto known = walks_.find(channel);
  if (known == walks_.end())
    known = walks_
                .try_emplace(channel, code, terms, inputs,
                             *std::ranges::find(ports, channel, &Port::name))
                .first;
  return known->second;
}

Answer AllRuns::decide(Term condition) {
  const auto [known, isNew] = answers_.try_emplace(condition, Answer::Satisfiable);
  if (!isNew)
    return known->second;
  constexpr size_t samples = 16;
  const Cone cone(terms, std::span(&condition, 1));
  Sampler sampler(terms, cone, 3);
  for (size_t i = 0; i < samples; ++i)
    if (cone.evaluate(sampler.draw()).back() != 0)
      return Answer::Satisfiable;
  known->second = Answer::Unknown;
  try {
    Assignment model;
    known->second = Prover(terms, solving).decide(condition, workOfGuard, model);
  } catch (const PastLimit &) {
    // It stays unknown.
  }
  return known->second;
}

bool AllRuns::mayHold(Term condition) { return decide(condition) != Answer::Unsatisfiable; }

ast::StepId AllRuns::missedRelease() {
  std::map<ast::StepId, std::set<Term>> guards;
  for (const OperationId id : code.operations.ids())
    if (code.operations[id].kind == Action::Release)
      guards[code.program.stepAt(code.operations[id].source)];
  for (const symbolic::Path &path : exploration.paths)
    for (const symbolic::Output &output : path.outputs)
      if (output.step)
        guards[output.step].insert(output.guard);
  for (const auto &[step, each] : guards)
    if (step && std::ranges::none_of(
                    each, [&](Term guard) { return decide(guard) == Answer::Satisfiable; }))
      return step;
  return {};
}

bool AllRuns::isBounded() {
  return std::ranges::any_of(exploration.paths, [&](const symbolic::Path &path) {
    return std::ranges::any_of(path.unfinished, [&](Term guard) { return mayHold(guard); });
  });
}

} // namespace sintegrity::verify
