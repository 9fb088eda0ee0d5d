#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// The words for each way in which a body can break session typing.
class SessionErrors {
public:
  SessionErrors(const Unit &unit, const Proc &proc, Diagnostics &diagnostics)
      : source_(unit.source), program_(unit.program), types_(*unit.facts.types), proc_(proc),
        diagnostics_(diagnostics) {}

  void explain(const SessionFailure &failure);

private:
  void wrongAction(const Action &action, TypeId type);
  void unknownLabel(const Action &action, const Word &label, TypeId type);
  void missingBranches(const Action &action, TypeId type);
  void gone(const Ref<ChannelId> &channel, const Action &consumer);
  void leftOpen(const Action &action, const std::vector<std::pair<ChannelId, TypeId>> &open);
  void rebound(ChannelId channel, TypeId hiddenType);
  void givesProvided(const Ref<ChannelId> &channel, std::string_view how);
  void sentAlongItself(const Action &action);
  void notProvided(const Action &action);
  /// `demand` reads as "but `demand` 'wanted'".
  void mismatch(const Action &action, const Ref<ChannelId> &channel, TypeId type,
                std::string_view demand, TypeId wanted);

  template <class... Arguments>
  Diagnostic *report(const Code &code, Span span, const Arguments &...arguments) {
    return diagnostics_.reportOnce(proc_.extent, code, span, arguments...);
  }
  std::set<Name> writtenLabels(const Action &action) const;
  void noteType(Diagnostic &error, ChannelId channel, TypeId type) const;
  std::vector<std::string> labelsOnlyIn(TypeId type, TypeId other) const;
  std::string describeStart(TypeId type, TypeId other) const;
  const Branch *twinBranch(const Action &action, TypeId type, const Option &option) const;
  std::string endingBranch(const Action &action, const Option &option) const;
  void proposeBranches(Diagnostic &error, const Action &action, TypeId type,
                       const std::vector<OptionId> &missing) const;
  bool proposeSendOfValue(Diagnostic &error, const Action &select) const;

  const Source &source_;
  const Program &program_;
  const TypeGraph &types_;
  const Proc &proc_;
  Diagnostics &diagnostics_;
};

} // namespace sintegrity
