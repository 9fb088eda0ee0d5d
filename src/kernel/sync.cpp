// The branches of each case must be related by the paper's `P ~⟨d,f⟩ Q`.
//
// It compares the smallest branch with each of the others, and follows only the smallest branch of
// a nested case. That gives the verdict of all pairs, since the nested case is checked itself.
#include "sintegrity/kernel/kernel.h"
#include "sync_data.h"

#include <algorithm>
#include <set>

namespace sintegrity::kernel {
namespace {

class SyncChecker {
public:
  SyncChecker(const Core &core, Judgments &judgments, ProcId id,
              const std::function<bool(const SyncFailure &)> &report)
      : core_(core), judgments_(judgments), report_(report), flow_(*judgments.flow),
        securities_(judgments.logic->securities), proc_(core.procs[id]),
        theory_(*judgments.logic->in(proc_.theory.id)), pairings_(2 * proc_.channels.size()) {}

  /// Inner cases come first, so that an outer one does not report their fault again.
  bool check() {
    for (size_t i = proc_.actions.size(); i-- > 0;)
      if (core_.actions[proc_.actions[i]].forks())
        checkCase(proc_.actions[i]);
    return rejected_.empty();
  }

private:
  /// How a comparison came by a channel that is bound inside a branch.
  struct Pairing {
    size_t comparison = 0;
    /// The binding on the right that it was paired with; none if its call was dropped.
    ChannelId partner;
  };

  void checkCase(ActionId id) {
    const Action &action = core_.actions[id];
    const BranchId reference = core_.smallestBranch(action);
    for (const BranchId other : action.branches) {
      if (other == reference)
        continue;
      const auto [left, right] = std::minmax(reference, other);
      if (std::optional<Proofs> &proofs = judgments_.proofs)
        record_ = &proofs->ofCase[id].emplace_back(Comparison{left, right, {}}).steps;
      if (related(core_.branches[left].actions[0], core_.branches[right].actions[0],
                  flow_.after(id)))
        continue;
      rejected_.insert(id);
      if (report_({{id, left_, right_, {left, right}}, partings_}))
        return;
    }
  }

  /// Applies the first rule that fits, until one ends the comparison or none fits.
  bool related(ActionId left, ActionId right, Grade running) {
    left_ = left;
    right_ = right;
    secret_ = running.confidentiality;
    integrity_ = running.integrity;
    done_ = false;
    partings_.clear();
    ++comparison_;
    while (!done_)
      if (!(unsync3() || rejoin() || passOver(std::min(left_, right_)) ||
            unsync(left_, "Unsync₁") || unsync(right_, "Unsync₂") ||
            unsyncSpawn(left_, "Unsync-Spawn₁") || unsyncSpawn(right_, "Unsync-Spawn₂") ||
            passOver(std::max(left_, right_)) ||
            inStep(core_.actions[left_], core_.actions[right_]))) {
        apply("");
        return false;
      }
    return true;
  }

  /// Records a rule, with the integrity that it found the secret to be below, if it did.
  void apply(std::string_view rule, Security trusted = {}) {
    if (record_)
      record_->push_back({rule, left_, right_, integrity_, trusted});
  }

  bool trusts(Security integrity) { return theory_.below(secret_, integrity); }
  Security integrityOf(ChannelId channel) const { return flow_.label[channel].integrity; }
  /// Past a Merge, both sides may bind one channel, and at different times.
  Pairing &pairing(const ActionId &side, ChannelId channel) {
    return pairings_[2 * proc_.channels.position(channel) + (&side == &left_ ? 0 : 1)];
  }

  /// Data-Merge: both sides have come to one action after an `if`, and go on as one.
  bool rejoin() {
    if (left_ != right_)
      return false;
    apply("Data-Merge");
    return done_ = true;
  }

  /// Data-Pure passes over pure steps. Data-If follows one block of an `if`, which is checked
  /// itself. The side that is behind goes first, so that the other waits for it at a Merge.
  bool passOver(ActionId id) {
    const Action &action = core_.actions[id];
    if (!action.isSilent())
      return false;
    if (action.kind == Action::Compute || action.tests())
      apply(action.tests() ? "Data-If" : "Data-Pure");
    done_ = rejected_.contains(id);
    (id == left_ ? left_ : right_) = core_.next(id);
    return true;
  }

  /// Unsync₃: the process can no longer regrade below the secret.
  bool unsync3() {
    if (!trusts(integrity_))
      return false;
    apply("Unsync₃", integrity_);
    return done_ = true;
  }

  /// Unsync₁, Unsync₂: drops a send whose receiver cannot regrade below the secret.
  bool unsync(ActionId &side, std::string_view rule) {
    const Action &action = core_.actions[side];
    if (!action.sends() || !trusts(integrityOf(action.channel)))
      return false;
    apply(rule, integrityOf(action.channel));
    side = side.next();
    return true;
  }

  /// Unsync-Spawn₁, Unsync-Spawn₂: drops a call if neither the callee nor those whose channels it
  /// is given can regrade below the secret.
  bool unsyncSpawn(ActionId &side, std::string_view rule) {
    const Action &action = core_.actions[side];
    if (!action.calls())
      return false;
    const Call &call = core_.calls[action.call];
    const Security start = securities_.under(call, core_.callee(action).start.integrity);
    if (!trusts(start) ||
        !std::ranges::all_of(core_.argumentsOf(call), [&](const Ref<ChannelId> &argument) {
          return trusts(integrityOf(argument.id));
        }))
      return false;
    apply(rule, start);
    pairing(side, action.bound) = {comparison_, {}};
    side = side.next();
    return true;
  }

  bool match(ChannelId left, ChannelId right) {
    const Pairing a = pairing(left_, left);
    const Pairing b = pairing(right_, right);
    if (a.comparison != comparison_ || b.comparison != comparison_)
      return left == right && a.comparison != comparison_ && b.comparison != comparison_;
    if (a.partner || b.partner)
      return a.partner == right;
    return theory_.equal(flow_.label[left], flow_.label[right]);
  }

  /// The rules in which both sides do the same.
  bool inStep(const Action &left, const Action &right) {
    if (left.kind != right.kind)
      return false;
    if (left.calls())
      return sameCall(core_.calls[left.call], core_.calls[right.call]) &&
             dataArgumentsMatch(core_, securities_, theory_, secret_, left, right) &&
             advance("Sync-Spawn");
    if (!match(left.channel, right.channel))
      return false;
    switch (left.kind) {
    case Action::Select:
    case Action::Release:
      // A result is as public as the release, so where it goes must not tell the sides apart.
      return core_.dataOf(left).result.id == core_.dataOf(right).result.id && advance("SndLab");
    case Action::Send: return match(left.given, right.given) && advance("SndChn");
    case Action::Case: return advance("RcvLab");
    case Action::Receive: return advance("RcvChn");
    case Action::Wait: return advance("Wait");
    case Action::Input: return advance("Data-Rcv");
    case Action::Forward: return match(left.given, right.given) && advance("Fwd");
    default: return advance("Close");
    }
  }

  bool sameCall(const Call &left, const Call &right) {
    if (left.callee.id != right.callee.id)
      return false;
    if (!left.terms.empty() || !right.terms.empty())
      for (const VariableId variable :
           core_.theories[core_.procs[left.callee.id].theory.id].variables)
        if (!theory_.equal(securities_.argument(left, variable),
                           securities_.argument(right, variable)))
          return false;
    return std::ranges::equal(core_.argumentsOf(left), core_.argumentsOf(right),
                              [&](const auto &a, const auto &b) { return match(a.id, b.id); });
  }

  /// Moves both sides past the action that they share.
  bool advance(std::string_view rule) {
    apply(rule);
    const Action &left = core_.actions[left_];
    const Action &right = core_.actions[right_];
    if (left.selects() && left.tag != right.tag &&
        !judgments_.types->isUniform(judgments_.typing->type[left_]))
      partings_.push_back(left_);
    if (left.receives())
      integrity_ = theory_.join(integrity_, integrityOf(left.channel));
    if (left.binds()) {
      pairing(left_, left.bound) = {comparison_, right.bound};
      pairing(right_, right.bound) = {comparison_, left.bound};
    }
    done_ = left.kind == Action::Case ? rejected_.contains(left_) || rejected_.contains(right_)
                                      : !left.continues();
    left_ = core_.next(left_);
    right_ = core_.next(right_);
    return true;
  }

  const Core &core_;
  Judgments &judgments_;
  const std::function<bool(const SyncFailure &)> &report_;
  const Flow &flow_;
  Securities &securities_;
  const Proc &proc_;
  Entailment &theory_;
  std::vector<Pairing> pairings_;
  std::set<ActionId> rejected_;
  std::vector<SyncStep> *record_ = nullptr;

  // The comparison under way: left_ ~⟨secret_, integrity_⟩ right_.
  size_t comparison_ = 0;
  ActionId left_;
  ActionId right_;
  Security secret_;
  Security integrity_;
  bool done_ = false;
  std::vector<ActionId> partings_;
};

} // namespace

void checkSync(const Core &core, Judgments &judgments, ProcId id,
               const std::function<bool(const SyncFailure &)> &report) {
  if (SyncChecker(core, judgments, id, report).check())
    judgments.approve(id, Pass::Sync);
}

} // namespace sintegrity::kernel
