#pragma once

#include "sintegrity/kernel/kernel.h"

namespace sintegrity::kernel {

/// The checks on the form of a core. Each throws `Malformed` at the first invariant that fails.
/// What an error of the text leaves out is none, which the session rules then refuse.
class Invariants {
public:
  Invariants(const Core &core, const Judgments &judgments,
             std::unordered_set<uint64_t> &checkedCode)
      : core_(core), judgments_(judgments), checkedCode_(checkedCode) {}

  void require(Invariant invariant, bool holds) const {
    if (!holds && judgments_.waived != invariant)
      throw Malformed{invariant, action};
  }
  /// The id is none, or in the table or range.
  template <class Key> void requireIn(IdRange<Key> all, Key id) const {
    require(Invariant::Ids, !id || all.contains(id));
  }
  template <class Key> void requireIn(IdRange<Key> all, IdRange<Key> ids) const {
    require(Invariant::Ids, ids.empty() || (all.first <= ids.first && ids.first < ids.last &&
                                            ids.last <= all.last));
  }

  /// Types and headers, which any body may read.
  void checkTables() const;
  void checkBody(const Proc &proc);
  void checkCode(CodeId id, const Proc &proc) const;
  /// For a body that is well-typed: what it sends, receives and passes has the sort of its type.
  void checkSorts(const Proc &proc);
  /// For a body that is well-typed: each branch that a run can take agrees with a judged one.
  void checkMergedBranches(const Proc &proc, Summaries &summaries);

  /// The one that is being checked.
  ActionId action;

private:
  void checkType(const Type &type) const;
  void checkTerm(TermId term, TheoryId theory) const;
  void checkHeader(const Proc &proc) const;
  void checkCall(const Call &call, const Proc *caller) const;
  void checkAction(const Action &own, const Proc &proc) const;
  void checkPreorder(const Proc &proc);
  void checkInstruction(const Instruction &at, const Registers &registers) const;
  /// The position of a branch, with a node that some label brings there.
  using Ways = std::vector<std::pair<size_t, LabelNodeId>>;
  Ways checkArms(Cursor at) const;
  bool goOnAlike(TypeId choice, Name label, Name judged) const;

  const Core &core_;
  const Judgments &judgments_;
  std::unordered_set<uint64_t> &checkedCode_;
};

/// The paper's rules in black. Whether they hold.
bool checkSession(const Core &core, Judgments &judgments, const Proc &proc, Invariants &invariants,
                  const std::function<bool(const SessionFailure &)> &report);

} // namespace sintegrity::kernel
