// The core: the paper's language and our data, as plain data in tables, linked by typed ids. It is
// what the kernel judges, and what runs. A link stays none where the text is faulty.
#pragma once

#include "sintegrity/core/action.h"
#include "sintegrity/core/enumeration.h"
#include "sintegrity/core/label_graph.h"

#include <utility>

namespace sintegrity {

struct Type {
  /// DataTensor and DataLolli are `D * A` and `D -o A`.
  enum Kind : uint8_t { One, Plus, With, Tensor, Lolli, DataTensor, DataLolli, Named };

  Kind kind = One;
  /// `declassify D * A` is `D -o A` with this mark.
  bool releases = false;
  /// Empty for a name, since all its uses are one type.
  Span span;
  TypeDefId definition;      ///< Named
  IdRange<OptionId> options; ///< Plus, With
  TypeId payload;            ///< Tensor, Lolli
  TypeId next;               ///< those, and data
  /// For a choice that is written `E * A` or `E -o A`, so that messages can spell it so.
  EnumId enumeration;
  DataTypeId data;
  /// Of the data, if it has one of its own.
  LevelId level;

  bool isChoice() const { return kind == Plus || kind == With; }
  bool carriesChannel() const { return kind == Tensor || kind == Lolli; }
};

/// One label of a choice.
struct Option : Word {
  TypeId next;
  /// It is the `b` of `a | b -> A`.
  bool sharesNext = false;
};

struct TypeDef : Definition {
  TypeId body;
  /// The type that is its name.
  TypeId named;
};

/// One binding of a channel name, by a header, a `receive` or a call.
struct Channel : Word {
  /// The binding that had this name before.
  ChannelId shadowed;
};

struct Parameter {
  ChannelId channel;
  TypeId type;
  Label label;
};

using ArgumentId = Id<struct ArgumentTag>;

/// `callee[terms](arguments)`
struct Call {
  Ref<ProcId> callee;
  /// From the callee's name to the `]`.
  Span span;
  /// Empty also for `X[]` in the caller's own theory, which passes each variable as itself.
  IdRange<TermId> terms;
  IdRange<ArgumentId> arguments;
  /// Without brackets, the terms are left to `infer`.
  bool bracketed = true;
  /// The call has no meaning until `infer` fills it in: its callee is generic, or its terms are
  /// left out.
  bool open = false;
};

struct Branch : Word {
  Span extent;
  IdRange<ActionId> actions;
  /// It stands for this many labels: its own, and those whose branches were merged into it.
  uint32_t labels = 1;
  Shape shape;
};

struct Proc : Definition {
  Ref<TheoryId> theory;
  /// The provided channel, then the used ones. Empty if the header has a syntax error.
  std::vector<Parameter> parameters;
  Label start;
  IdRange<ChannelId> channels;
  /// Empty until `session` has expanded the body.
  IdRange<ActionId> actions;
  /// The header leaves a label out, so only its copies are judged.
  bool generic = false;

  std::vector<DataParameter> data;
  Id<Registers> registers{0};

  bool hasHeader() const { return !parameters.empty(); }
  const Parameter &provided() const { return parameters.front(); }
  std::span<const Parameter> used() const { return std::span(parameters).subspan(1); }
  /// The labels of the header are numbered: those of the channels, then `at`, then those of the
  /// data.
  size_t slots() const { return startSlot() + 1 + data.size(); }
  size_t startSlot() const { return parameters.size(); }
  const DataParameter &dataIn(size_t slot) const { return data[slot - startSlot() - 1]; }
  const Label &label(size_t slot) const {
    return slot < startSlot()    ? parameters[slot].label
           : slot == startSlot() ? start
                                 : dataIn(slot).label;
  }
  Label &label(size_t slot) { return const_cast<Label &>(std::as_const(*this).label(slot)); }
};

/// A place in the program as if no branch had been merged.
struct Cursor {
  ActionId action;
  /// None where the action has the exact labels.
  LabelNodeId node;

  bool operator==(const Cursor &) const = default;
};

/// Where a fork goes on after one of its labels. No action, if no branch stands for the label.
struct Arm {
  Name label;
  Cursor next;
};

struct Core {
  explicit Core(Policy &policy)
      : names(policy.names), levels(policy.levels), variables(policy.variables),
        atoms(policy.atoms), terms(policy.terms), theories(policy.theories) {}

  // The policy of the text.
  Names &names;
  const Table<LevelId, Level> &levels;
  const Table<VariableId, Variable> &variables;
  Table<AtomId, Atom> &atoms;
  Table<TermId, Term> &terms;
  const Table<TheoryId, Theory> &theories;

  Table<EnumId, Enumeration> enums;
  Table<TypeId, Type> types;
  Table<OptionId, Option> options;
  Table<TypeDefId, TypeDef> typeDefs;
  Table<ChannelId, Channel> channels;
  Table<ActionId, Action> actions;
  Table<BranchId, Branch> branches;
  Table<CallId, Call> calls;
  Table<ArgumentId, Ref<ChannelId>> arguments;
  Table<ProcId, Proc> procs;
  /// What `exec` starts; none if it has a syntax error.
  CallId main;
  Data data;
  LabelGraph labelGraph;
  /// False under `--no-regrading`: each label `[c, e]` is read as `[c, c]`.
  bool regrading = true;

  const std::string &spell(const Word &word) const { return names[word.name]; }
  const std::string &spell(ChannelId id) const { return spell(channels[id]); }
  std::span<const Ref<ChannelId>> argumentsOf(const Call &call) const {
    return arguments.slice(call.arguments);
  }
  std::span<const Ref<ChannelId>> argumentsOf(const Action &spawn) const {
    return argumentsOf(calls[spawn.call]);
  }
  const Proc &callee(const Action &spawn) const { return procs[calls[spawn.call].callee.id]; }
  const DataAction &dataOf(const Action &action) const { return data.actions[action.data]; }
  std::span<const Ref<RegisterId>> operandsOf(const Action &action) const {
    return data.operands.slice(dataOf(action).operands);
  }

  const Registers &registersOf(const Proc &proc) const { return data.registers[proc.registers]; }
  const Proc &mainProc() const { return procs[calls[main].callee.id]; }
  /// Calls `visit` with each channel that is gone after a send, a wait or a call.
  template <class Visit> void forEachConsumed(const Action &action, const Visit &visit) const {
    if (action.kind == Action::Send)
      visit(action.given);
    else if (action.kind == Action::Wait)
      visit(action.channel);
    else if (action.calls())
      for (const Ref<ChannelId> &argument : argumentsOf(action))
        visit(argument.id);
  }

  /// The branch with the fewest actions, and the first of those.
  BranchId smallestBranch(const Action &caseAction) const;
  /// What follows an action on the path through each smallest branch. None after an ending.
  ActionId next(ActionId id) const;
  /// The label that the select at a cursor sends.
  Name labelAt(Cursor at) const;
  /// The If whose ways meet at a Merge.
  ActionId forkOf(ActionId merge) const {
    return ActionId(merge.index - dataOf(actions[merge]).fromIf);
  }
  /// One for each label of a fork, merged or not.
  std::vector<Arm> armsAt(Cursor at) const;

  /// The code that the Compute at a cursor runs.
  CodeId codeIdAt(Cursor at) const {
    return at.node ? labelGraph.nodes[at.node].code : dataOf(actions[at.action]).code;
  }
  const std::vector<Instruction> &codeAt(Cursor at) const { return data.code[codeIdAt(at)]; }
  /// The place after a Jump, or an action that continues.
  Cursor after(Cursor at) const;
};

} // namespace sintegrity
