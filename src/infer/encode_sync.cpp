// The premise of `sync`, as constraints. It compares the same paths as the checker. Which actions
// are dropped depends on the labels, so a comparison is a grid: the cell (i, j) is reached if the
// comparison gets to the i-th action on the left and the j-th on the right.
#include "encoder.h"

namespace sintegrity::infer {

class Encoder::Comparison {
public:
  Comparison(Encoder &encoder, ActionId caseAction, BranchId left, BranchId right)
      : encoder_(encoder), program_(encoder.program_), circuit_(encoder.circuit_),
        case_(caseAction), branches_{left, right},
        secret_(encoder.after(caseAction).confidentiality) {
    const ActionId start = encoder.nextAudible(program_.branches[left].actions[0]);
    integrity_[start] = encoder.after(caseAction).integrity;
    reach(start, encoder.nextAudible(program_.branches[right].actions[0]), yes);
  }

  /// Ids grow along a path, so a cell comes after all that lead to it.
  void encode() {
    while (!reached_.empty()) {
      const auto [cell, reached] = *reached_.begin();
      reached_.erase(reached_.begin());
      visit(cell.first, cell.second, reached);
    }
  }

private:
  using Cell = std::pair<ActionId, ActionId>;
  static constexpr uint64_t costOfCell = 60;

  void visit(ActionId left, ActionId right, Lit reached) {
    encoder_.world_.budget.spend(costOfCell);
    // Unsync₃. The integrity only rises, and both sides have made the same receives.
    const Lit goesOn = circuit_.all({reached, ~trusts(integrityAt(left))});
    const Lit dropsLeft = drops(left);
    const Lit dropsRight = drops(right);
    const Lit mustMatch = paired_[{left, right}] = circuit_.all({goesOn, ~dropsLeft, ~dropsRight});
    for (const ActionId id : {left, right})
      if (program_.actions[id].binds())
        binders_[program_.actions[id].bound] = id;
    const Lit matches = inStep(left, right);
    if (mustMatch != no && matches != yes)
      if (const Tag tag = encoder_.premise({.kind = Origin::InStep,
                                            .proc = encoder_.id_,
                                            .action = case_,
                                            .left = left,
                                            .right = right,
                                            .branches = branches_}))
        encoder_.problem_.formula.add({~mustMatch, matches}, tag);

    if (dropsLeft == dropsRight && matches == yes)
      return reach(next(left), next(right), goesOn);
    // The side that is behind goes first, so that the two meet at a Merge.
    if (left < right) {
      reach(next(left), right, circuit_.all({goesOn, dropsLeft}));
      reach(left, encoder_.pastSendsAlike(right), circuit_.all({goesOn, ~dropsLeft, dropsRight}));
    } else {
      integrity_.try_emplace(encoder_.pastSendsAlike(left), integrityAt(left));
      reach(left, next(right), circuit_.all({goesOn, dropsRight}));
      reach(encoder_.pastSendsAlike(left), right, circuit_.all({goesOn, ~dropsRight, dropsLeft}));
    }
    if (matches != no)
      reach(next(left), next(right), mustMatch);
  }

  void reach(ActionId left, ActionId right, Lit condition) {
    if (!left || !right || left == right || condition == no)
      return;
    Lit &reached = reached_.try_emplace({left, right}, no).first->second;
    reached = circuit_.either(reached, condition);
  }

  ActionId next(ActionId id) const { return encoder_.nextAudible(program_.next(id)); }

  /// The comparison's own `f`, which it also finds for the next action. Past a Merge the running
  /// integrity may be higher, as that has joined the other ways.
  BitVector integrityAt(ActionId left) {
    const BitVector own = integrity_.at(left);
    const Action &action = program_.actions[left];
    if (const auto [following, isNew] = integrity_.try_emplace(next(left), own);
        isNew && action.receives())
      following->second = own == encoder_.before(left).integrity
                              ? encoder_.after(left).integrity
                              : circuit_.join(own, encoder_.label(action.channel).integrity);
    return own;
  }

  Lit trusts(BitVector integrity) { return circuit_.below(secret_, integrity); }
  Lit equal(Pair a, Pair b) {
    return circuit_.all({circuit_.equal(a.confidentiality, b.confidentiality),
                         circuit_.equal(a.integrity, b.integrity)});
  }

  /// Unsync₁, Unsync₂, Unsync-Spawn₁, Unsync-Spawn₂
  Lit drops(ActionId id) {
    const Action &action = program_.actions[id];
    if (action.sends())
      return trusts(encoder_.label(action.channel).integrity);
    if (!action.calls())
      return no;
    Lits trusted;
    for (const Pair label :
         std::span(encoder_.callees_[id].labels).subspan(1, program_.callee(action).startSlot()))
      trusted.push_back(trusts(label.integrity));
    return circuit_.all(std::move(trusted));
  }

  Lit match(ChannelId left, ChannelId right) {
    if (left == right)
      return yes;
    if (!binders_.contains(left) || !binders_.contains(right))
      return no;
    const Cell cell{binders_[left], binders_[right]};
    const Lit paired = paired_.try_emplace(cell, no).first->second;
    const Lit bothDropped = circuit_.all({drops(cell.first), drops(cell.second)});
    if (bothDropped == no)
      return paired;
    return circuit_.either(
        paired, circuit_.all({bothDropped, equal(encoder_.label(left), encoder_.label(right))}));
  }

  /// Two uses of a generic process are one only if their headers are equal.
  Lit sameCall(ActionId left, ActionId right) {
    const Call &a = program_.calls[program_.actions[left].call];
    const Call &b = program_.calls[program_.actions[right].call];
    if (a.callee.id != b.callee.id)
      return no;
    const Header &first = encoder_.callees_[left];
    const Header &second = encoder_.callees_[right];
    Lits same;
    for (size_t i = 0; i < a.arguments.size(); ++i)
      same.push_back(match(program_.argumentsOf(a)[i].id, program_.argumentsOf(b)[i].id));
    for (size_t i = 0; i < first.terms.size(); ++i)
      same.push_back(circuit_.equal(first.terms[i], second.terms[i]));
    const Proc &callee = program_.procs[a.callee.id];
    if (callee.generic) {
      same.push_back(equal(first.labels.front(), second.labels.front()));
      for (size_t slot = callee.startSlot(); slot < callee.slots(); ++slot)
        same.push_back(equal(first.labels[slot], second.labels[slot]));
    }
    for (size_t i = 0; i < callee.data.size(); ++i) {
      const auto variable = [&](ActionId call) {
        return program_.operandsOf(program_.actions[call])[i].id;
      };
      if (variable(left) != variable(right))
        same.push_back(trusts(first.labels[callee.startSlot() + 1 + i].confidentiality));
    }
    return circuit_.all(std::move(same));
  }

  Lit inStep(ActionId left, ActionId right) {
    const Action &a = program_.actions[left];
    const Action &b = program_.actions[right];
    if (a.kind != b.kind)
      return no;
    if (a.calls())
      return sameCall(left, right);
    const Lit channels = match(a.channel, b.channel);
    return a.kind == Action::Send || a.kind == Action::Forward
               ? circuit_.all({channels, match(a.given, b.given)})
               : channels;
  }

  Encoder &encoder_;
  const Program &program_;
  Circuit &circuit_;
  ActionId case_;
  std::array<BranchId, 2> branches_;
  BitVector secret_;
  std::map<Cell, Lit> reached_;
  std::map<ActionId, BitVector> integrity_;
  /// Whether the comparison pairs the two actions of a cell.
  std::map<Cell, Lit> paired_;
  std::map<ChannelId, ActionId> binders_;
};

namespace {

/// Follows `step` from `start` while `skips`, and remembers the end for each action on the way.
template <class Skips, class Step>
ActionId skipAll(std::unordered_map<uint32_t, ActionId> &ends, ActionId start, const Skips &skips,
                 const Step &step) {
  std::vector<ActionId> way;
  ActionId id = start;
  for (; id && skips(id) && !ends.contains(id.index); id = step(id))
    way.push_back(id);
  if (id && skips(id))
    id = ends[id.index];
  for (const ActionId each : way)
    ends[each.index] = id;
  return id;
}

} // namespace

/// The first action from here on that is not silent.
ActionId Encoder::nextAudible(ActionId id) {
  return skipAll(
      audible_, id, [&](ActionId each) { return program_.actions[each].isSilent(); },
      [&](ActionId each) { return program_.next(each); });
}

/// What follows a dropped action. In a row of `if`s, each comparison would pass all later sends on
/// one channel, which are dropped together; so it passes those at once.
ActionId Encoder::pastSendsAlike(ActionId id) {
  const Action &first = program_.actions[id];
  const auto step = [&](ActionId each) { return nextAudible(program_.next(each)); };
  if (merged_.empty() || !first.selects())
    return step(id);
  return skipAll(
      pastSends_, id,
      [&](ActionId each) {
        return program_.actions[each].selects() && program_.actions[each].channel == first.channel;
      },
      step);
}

void Encoder::synchronize(ActionId id) {
  const Action &action = program_.actions[id];
  const BranchId reference = program_.smallestBranch(action);
  for (const BranchId other : action.branches)
    if (other != reference)
      Comparison(*this, id, std::min(reference, other), std::max(reference, other)).encode();
}

void Encoder::supposeDropped(const Origin &mismatch) {
  const BitVector secret = after(mismatch.action).confidentiality;
  const Action &action = program_.actions[mismatch.dropped];
  if (!action.calls())
    return require(mismatch, secret, label(action.channel).integrity);
  for (const Pair label :
       std::span(callees_[mismatch.dropped].labels).subspan(1, program_.callee(action).startSlot()))
    require(mismatch, secret, label.integrity);
}

} // namespace sintegrity::infer
