// The judge. It trusts nothing about a core, and approves a process only once its rules hold.
#pragma once

#include "sintegrity/kernel/failures.h"
#include "sintegrity/kernel/judgments.h"

#include <functional>
#include <unordered_set>

namespace sintegrity::kernel {

/// Orders the levels. If that fails, `judgments.logic` stays null.
std::vector<LatticeFailure> checkLattice(const Core &core, Judgments &judgments);

/// Σ₃, for a full header whose theory is sound.
std::vector<SecurityFailure> checkHeader(const Core &core, Judgments &judgments, ProcId id);
/// The levels of `exec` satisfy the theory of its process.
std::optional<SecurityFailure> checkExec(const Core &core, Judgments &judgments);

enum class MisplacedRelease : uint8_t { None, InsideProtocol, BeforeMessages };
MisplacedRelease findMisplacedRelease(const Core &core, const TypeGraph &types, const Type &outer);

/// Judges bodies as the core has them now: their form, their session typing, their merged branches,
/// and what their data depends on. A header that was approved before is judged again.
class BodyChecker {
public:
  BodyChecker(const Core &core, Judgments &judgments);
  /// `report` gives whether to look for further failures.
  std::optional<Malformed> check(ProcId id,
                                 const std::function<bool(const SessionFailure &)> &report);

private:
  const Core &core_;
  Judgments &judgments_;
  Summaries summaries_;
  /// Those that have been found well-formed, with the registers that they run on.
  std::unordered_set<uint64_t> checkedCode_;
  std::optional<Malformed> tables_;
};

/// The processes whose security can be judged: well-typed, with all labels known. Computes the flow
/// if no one has yet.
std::vector<ProcId> judgeableProcs(const Core &core, Judgments &judgments);
/// The security premises of each action. Those for data come last.
std::vector<SecurityFailure> checkFlow(const Core &core, Judgments &judgments, ProcId id);
/// `report` gives whether to go on to the next case, and not to the next branch.
void checkSync(const Core &core, Judgments &judgments, ProcId id,
               const std::function<bool(const SyncFailure &)> &report);

/// Whether `exec` starts a process with all its labels, and all four passes have approved each such
/// process. No other can run, since a call of one is never approved.
bool accepts(const Core &core, Judgments &judgments);
/// All of the above, in order, on fresh judgments.
bool judge(const Core &core, Judgments &judgments);

} // namespace sintegrity::kernel
