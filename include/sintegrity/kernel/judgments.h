// What the rules have found out about a core, and which of its processes they have approved.
#pragma once

#include "sintegrity/kernel/dependencies.h"
#include "sintegrity/kernel/failures.h"
#include "sintegrity/kernel/type_graph.h"
#include "sintegrity/support/codes.h"

#include <set>

namespace sintegrity {

/// What `session` learnt.
struct Typing {
  enum Verdict : uint8_t { Unreached, Holds, Fails };
  Table<ActionId, Verdict> verdict;
  /// The type of the channel acted on, before the action. For a call, of the channel it binds.
  Table<ActionId, TypeId> type;
  /// Whether the body has the form of a core, so that its ids can be followed; and is well-typed.
  Table<ProcId, bool> wellFormed;
  Table<ProcId, bool> typed;
};

/// Labels and running levels, which `ifc` and `sync` share.
struct Flow {
  const Core *core;
  const Dependencies *data;
  Table<ChannelId, Grade> label;
  /// The running level before each action.
  Table<ActionId, Grade> before;
  Table<DatumId, Security> levels;
  /// p ⊔ e, for each action whose message has a level p of its own.
  std::map<ActionId, Security> ownLevels;
  /// Whether the theory is sound and all of the above is known.
  Table<ProcId, bool> known;
  /// The first receive past `limits::joinedVariables`. Wide levels are unknown from there on.
  ActionId pastLimit;

  Grade after(ActionId action) const;

  /// The level of the data that an action sends or receives.
  Security messageLevel(ActionId action) const;
  /// What one source adds to a datum that an action binds.
  Security level(ActionId action, const DataSource &source) const;
};

/// A security premise as it was checked.
struct CheckedPremise {
  enum Kind : uint8_t {
    /// These two compare `left` with `right`. A single level has no integrity.
    Below,
    Equal,
    /// c = e; or else all continuation types are equal.
    PublicLabel,
    UniformChoice,
    /// A call passes each variable as itself.
    Identity
  };
  Kind kind;
  bool holds;
  Grade left{};
  Grade right{};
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
  std::map<ProcId, std::vector<CheckedPremise>> ofHeader;
  std::map<ActionId, std::vector<CheckedPremise>> ofAction;
  std::map<ActionId, std::vector<Comparison>> ofCase;
};

/// Each part is there once its pass has run, and could.
struct Judgments {
  std::unique_ptr<Logic> logic;
  std::optional<TypeGraph> types;
  std::optional<Typing> typing;
  Dependencies data;
  std::optional<Flow> flow;
  std::optional<Proofs> proofs;
  /// The headers that `signature` rejected.
  std::set<ProcId> badHeaders;
  /// The passes whose rules hold of each process.
  Table<ProcId, PassSet> approvals;

  /// For the test that each invariant is needed. No pass sets it.
  std::optional<Invariant> waived;

  /// The level that a type gives the data which an action sends or receives, or none.
  LevelId levelOfMessage(const Action &action, ActionId id) const {
    const TypeId type =
        action.kind == Action::Input || action.selects() ? typing->type[id] : TypeId();
    return type ? types->shape(type).level : LevelId();
  }
  void approve(ProcId proc, Pass pass) {
    approvals.growTo(proc.index + 1);
    approvals[proc].add(pass);
  }
  bool approved(ProcId proc, PassSet passes) const {
    return approvals.ids().contains(proc) && approvals[proc].has(passes);
  }
};

Flow computeFlow(const Core &core, const Judgments &judgments);

} // namespace sintegrity
