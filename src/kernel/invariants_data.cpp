// The form of pure code, and the sorts of the data that actions take.
#include "invariants.h"

namespace sintegrity::kernel {

void Invariants::checkInstruction(const Instruction &at, const Registers &registers) const {
  using enum Instruction::Op;
  require(Invariant::Ids, at.op < Instruction::ops.size());
  const Instruction::Description &own = at.description();
  require(Invariant::Fields, bool(at.target) == own.hasTarget &&
                                 bool(at.left) == (own.operands > 0) &&
                                 bool(at.right) == (own.operands > 1));
  const auto sortOf = [&](RegisterId id) {
    requireIn(registers.ids(), id);
    return id ? registers[id].sort : SortId();
  };
  const SortId target = sortOf(at.target);
  const SortId left = sortOf(at.left);
  const SortId right = sortOf(at.right);
  const Sorts &sorts = core_.data.sorts;
  const auto indexes = [&](SortId array, SortId element) {
    if (const std::vector<SortId> &leaves = sorts[array].leaves; !leaves.empty())
      return !right && uint64_t(at.constant) < leaves.size() && leaves[at.constant] == element;
    return sorts[array].element == element &&
           (right ? right == Sorts::number : uint64_t(at.constant) < sorts[array].length);
  };
  const auto fits = [&] {
    switch (at.op) {
    case Constant:
      return target == Sorts::number || (target == Sorts::boolean && uint64_t(at.constant) <= 1);
    case Literal:
      return at.constant >= 0 &&
             uint64_t(at.constant) + sorts[target].words <= core_.data.literals.size();
    case Copy: return target == left;
    case Not: return target == Sorts::boolean && left == target;
    case Same:
    case Different: return target == Sorts::boolean && left == right;
    case Less:
    case AtMost: return target == Sorts::boolean && left == Sorts::number && right == left;
    case Sum: return target == Sorts::number && sorts[left].element;
    case Least:
    case Greatest: return sorts[left].element == target && !sorts[target].element;
    case Load:
    case LoadAt: return indexes(left, target);
    case Store:
    case StoreAt: return indexes(target, left);
    case Clear: return true;
    case If: return left == Sorts::boolean;
    default:
      return !target || (target == Sorts::number && left == target && (!right || right == target));
    }
  };
  require(Invariant::Sorts, fits());
}

void Invariants::checkCode(CodeId id, const Proc &proc) const {
  using enum Instruction::Op;
  require(Invariant::Ids, core_.data.code.ids().contains(id));
  if (checkedCode_.contains(pairKey(id, proc.registers)))
    return;
  std::vector<const Instruction *> open;
  size_t loops = 0;
  size_t functions = 0;
  std::multiset<RegisterId> frozen;
  for (const Instruction &at : core_.data.code[id]) {
    checkInstruction(at, core_.registersOf(proc));
    require(Invariant::LoopsEnd,
            !frozen.contains(at.target) && (at.op != For || at.target != at.left));
    require(Invariant::Brackets,
            (at.op != Break || loops > 0) && (at.op != Return || functions > 0));
    if (at.closes()) {
      const Instruction::Op opener = open.empty() ? End : open.back()->op;
      require(Invariant::Brackets, at.op == Else   ? opener == If
                                   : at.op == Next ? opener == For
                                                   : opener != For && opener != End);
      if (opener == For) {
        frozen.erase(frozen.find(open.back()->target));
        frozen.erase(frozen.find(open.back()->left));
      }
      loops -= opener == For || opener == Block ? 1 : 0;
      functions -= opener == Function ? 1 : 0;
      open.pop_back();
    }
    if (at.opens())
      open.push_back(&at);
    if (at.op == For)
      frozen.insert({at.target, at.left});
    functions += at.op == Function ? 1 : 0;
    loops += at.op == For || at.op == Block ? 1 : 0;
  }
  require(Invariant::Brackets, open.empty());
  checkedCode_.insert(pairKey(id, proc.registers));
}

void Invariants::checkSorts(const Proc &proc) {
  const Registers &registers = core_.registersOf(proc);
  const TypeGraph &types = *judgments_.types;
  const auto hasSort = [&](RegisterId id, SortId sort) {
    require(Invariant::Sorts, id && registers[id].sort == sort);
  };
  for (const DataParameter &parameter : proc.data)
    hasSort(parameter.location, parameter.sort);
  for (const ActionId id : proc.actions) {
    const Action &own = core_.actions[action = id];
    const std::span<const Ref<RegisterId>> operands = core_.operandsOf(own);
    const TypeId type = judgments_.typing->type[id];
    if (own.has(Action::Result)) {
      const DataTypeId data = types.shape(type).data;
      hasSort(core_.dataOf(own).result.id, data ? core_.data.types[data].sort : Sorts::number);
    }
    if (own.tests() || (own.selects() && !operands.empty())) {
      require(Invariant::Fields, operands.size() == 1);
      const DataType *sent = own.selects() ? types.dataOn(type) : nullptr;
      hasSort(operands[0].id, sent                     ? sent->sort
                              : own.selects()          ? SortId()
                              : own.kind == Action::If ? Sorts::boolean
                                                       : Sorts::number);
    } else if (own.calls()) {
      const Proc &callee = core_.callee(own);
      require(Invariant::Fields, operands.size() == callee.data.size());
      require(Invariant::RegradeInPlace,
              own.kind == Action::Spawn || callee.registers == proc.registers);
      for (size_t i = 0; i < operands.size(); ++i) {
        hasSort(operands[i].id, callee.data[i].sort);
        require(Invariant::RegradeInPlace, own.kind == Action::Spawn
                                               ? bool(callee.data[i].type)
                                               : operands[i].id == callee.data[i].location);
      }
    }
  }
}

} // namespace sintegrity::kernel
