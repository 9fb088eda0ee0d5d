// The side tables in which passes leave what they learn, for later passes and for the tools.
#pragma once

#include "sintegrity/analysis/dependencies.h"
#include "sintegrity/analysis/entailment.h"
#include "sintegrity/analysis/mismatch.h"
#include "sintegrity/analysis/type_graph.h"
#include "sintegrity/support/diagnostics.h"

#include <set>

namespace sintegrity {

/// What `session` learnt.
struct Typing {
  enum Verdict : uint8_t { Unreached, Holds, Fails };
  Table<ActionId, Verdict> verdict;
  /// The type of the channel acted on, before the action. For a call, of the channel it binds.
  Table<ActionId, TypeId> type;
  /// Whether the whole body is well-typed.
  Table<ProcId, bool> typed;
};

/// Labels and running levels, which `ifc` and `sync` share.
struct Flow {
  const Program *program;
  const Dependencies *data;
  Table<ChannelId, Grade> label;
  /// The running level before each action.
  Table<ActionId, Grade> before;
  Table<DatumId, Security> levels;
  /// Whether the theory is sound and all of the above is known.
  Table<ProcId, bool> known;
  /// The first receive past `limits::joinedVariables`. Wide levels are unknown from there on.
  ActionId pastLimit;

  Grade after(ActionId action) const;

  /// What one source adds to a datum that an action binds.
  Security level(ActionId action, const DataSource &source) const;
};

Flow computeFlow(const Program &program, const Dependencies &data, Logic &logic);

/// A security premise as it was checked, in the paper's notation.
struct Premise {
  /// The premises that tell ⊕R₁ and &L₁ from ⊕R₂ and &L₂.
  static constexpr std::string_view publicLabel = "c = e";
  static constexpr std::string_view uniformChoice = "c ≠ e, and all continuation types are equal";

  std::string text;
  bool holds;
};

/// One application of a rule of `~`, to the rest of two branches.
struct SyncStep {
  /// Empty where no rule applies.
  std::string_view rule;
  ActionId left;
  ActionId right;
  Security integrity;
  /// For a rule that drops an action or ends early, the integrity that the secret is below.
  Security trusted;
};

struct Comparison {
  BranchId left;
  BranchId right;
  std::vector<SyncStep> steps;
};

/// Recorded only on request, since only dumps and derivations read it.
struct Proofs {
  std::map<ProcId, std::vector<Premise>> ofHeader;
  std::map<ActionId, std::vector<Premise>> ofAction;
  std::map<ActionId, std::vector<Comparison>> ofCase;
};

/// What a security error is about, for those who would repair it.
struct Failure {
  Diagnostic *error;
  ProcId proc;
  /// The action that breaks a rule. For branches out of step, their case.
  ActionId action;
  std::optional<Mismatch> mismatch;
  /// Where a cell or data becomes secret only through the running level, so a `regrade` before it
  /// may help.
  ActionId taints;
};

/// Each part is there once its pass has run, and could.
struct Facts {
  std::unique_ptr<Logic> logic;
  /// The headers that `signature` rejected.
  std::set<ProcId> badHeaders;
  /// The actions that `ifc` rejected, and the receives that it named as the cause.
  std::set<ActionId> blamed;
  std::vector<Failure> failures;
  std::optional<TypeGraph> types;
  std::optional<Typing> typing;
  Dependencies data;
  std::optional<Flow> flow;
  std::optional<Proofs> proofs;
  /// On request: what the name at each offset stands for in any copy, up to `limits::shownValues`.
  std::optional<std::map<uint32_t, std::set<Value>>> values;
};

} // namespace sintegrity
