#include "invariants.h"

namespace sintegrity::kernel {

std::vector<LatticeFailure> checkLattice(const Core &core, Judgments &judgments) {
  std::vector<LatticeFailure> failures;
  Table<LevelId, std::vector<LevelId>> ancestors(core.levels.size());
  bool sound = true;
  for (const LevelId id : core.levels.ids()) {
    const Level &level = core.levels[id];
    sound &= !level.faulty;
    for (const Ref<LevelId> &ancestor : level.ancestors) {
      if (!level.faulty && ancestor.id >= id)
        failures.push_back({true, id, ancestor.id, ancestors[id].size()});
      ancestors[id].push_back(ancestor.id);
    }
  }
  if (!sound || !failures.empty())
    return failures;
  Lattice order(std::move(ancestors));
  if (const auto &pair = order.missingJoin())
    return {
        {false, pair->first, pair->second, 0, order.minimalUpperBounds(pair->first, pair->second)}};
  judgments.logic = std::make_unique<Logic>(core, std::move(order));
  return {};
}

BodyChecker::BodyChecker(const Core &core, Judgments &judgments)
    : core_(core), judgments_(judgments), summaries_(core) {
  Typing &typing = judgments.typing ? *judgments.typing : judgments.typing.emplace();
  typing.verdict.growTo(core.actions.size());
  typing.type.growTo(core.actions.size());
  typing.wellFormed.growTo(core.procs.size());
  typing.typed.growTo(core.procs.size());
  judgments.approvals.growTo(core.procs.size());
  judgments.flow.reset();
  try {
    Invariants(core, judgments, checkedCode_).checkTables();
  } catch (const Malformed &malformed) {
    tables_ = malformed;
    return;
  }
  if (!judgments.types || !judgments.types->isCurrent())
    judgments.types.emplace(core);
}

std::optional<Malformed>
BodyChecker::check(ProcId id, const std::function<bool(const SessionFailure &)> &report) {
  const Proc &proc = core_.procs[id];
  const bool hadHeader = judgments_.approved(id, {Pass::Signature});
  judgments_.approvals[id] = {};
  if (hadHeader && !tables_)
    checkHeader(core_, judgments_, id);
  judgments_.typing->typed[id] = judgments_.typing->wellFormed[id] = false;
  if (tables_ || !proc.hasHeader())
    return tables_;
  Invariants invariants(core_, judgments_, checkedCode_);
  try {
    invariants.checkBody(proc);
    judgments_.typing->wellFormed[id] = true;
    const ActionId unassigned = deriveDependencies(core_, id, summaries_, judgments_.data);
    if (!checkSession(core_, judgments_, proc, invariants, report) || proc.faulty)
      return std::nullopt;
    invariants.checkSorts(proc);
    invariants.checkMergedBranches(proc, summaries_);
    invariants.action = unassigned;
    invariants.require(Invariant::Assigned, !unassigned);
  } catch (const Malformed &malformed) {
    return malformed;
  }
  judgments_.typing->typed[id] = true;
  judgments_.approve(id, Pass::Session);
  return std::nullopt;
}

std::vector<ProcId> judgeableProcs(const Core &core, Judgments &judgments) {
  std::vector<ProcId> procs;
  if (!judgments.logic)
    return procs;
  if (!judgments.flow)
    judgments.flow = computeFlow(core, judgments);
  for (const ProcId id : core.procs.ids())
    if (judgments.typing->typed[id] && judgments.flow->known[id])
      procs.push_back(id);
  return procs;
}

namespace {

/// The interface is what the environment may rely on: a release is the whole type of a used
/// channel.
bool grantsReleasesSoundly(const Core &core, const TypeGraph &types) {
  return !types.shape(core.mainProc().provided().type).releases &&
         std::ranges::all_of(core.types, [&](const Type &type) {
           return findMisplacedRelease(core, types, type) == MisplacedRelease::None;
         });
}

} // namespace

bool accepts(const Core &core, Judgments &judgments) {
  if (!core.main || !core.calls[core.main].callee.id || core.calls[core.main].open ||
      core.mainProc().generic)
    return false;
  for (const ProcId id : core.procs.ids())
    if (!core.procs[id].generic &&
        !judgments.approved(id, {Pass::Signature, Pass::Session, Pass::Ifc, Pass::Sync}))
      return false;
  const Call &exec = core.calls[core.main];
  return std::ranges::all_of(core.mainProc().parameters,
                             [&](const Parameter &each) {
                               return bool(judgments.logic->securities.under(exec, each.label));
                             }) &&
         !checkExec(core, judgments) &&
         (judgments.waived == Invariant::Releases || grantsReleasesSoundly(core, *judgments.types));
}

bool judge(const Core &core, Judgments &judgments) {
  checkLattice(core, judgments);
  BodyChecker bodies(core, judgments);
  for (const ProcId id : core.procs.ids())
    if (!core.procs[id].generic && (bodies.check(id, [](const SessionFailure &) {
          return false;
        }) || !judgments.typing->typed[id]))
      return false;
  for (const ProcId id : judgeableProcs(core, judgments)) {
    checkHeader(core, judgments, id);
    checkFlow(core, judgments, id);
    checkSync(core, judgments, id, [](const SyncFailure &) { return true; });
  }
  return accepts(core, judgments);
}

} // namespace sintegrity::kernel
