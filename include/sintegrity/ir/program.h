// The IR: plain data in tables, linked by typed ids. The parser fills in names and spans, and the
// `lower` pass fills in what each name refers to. A link stays none where the text is faulty.
#pragma once

#include "sintegrity/support/names.h"
#include "sintegrity/support/source.h"

#include <span>

namespace sintegrity {

using LevelId = Id<struct Level>;
using VariableId = Id<struct Variable>;
using AtomId = Id<struct Atom>;
using TermId = Id<struct Term>;
using TheoryId = Id<struct Theory>;
using TypeId = Id<struct Type>;
using OptionId = Id<struct Option>;
using TypeDefId = Id<struct TypeDef>;
using ChannelId = Id<struct Channel>;
using ActionId = Id<struct Action>;
using BranchId = Id<struct Branch>;
using CallId = Id<struct Call>;
using ProcId = Id<struct Proc>;

/// A name where it is written.
struct Word {
  Name name;
  Span span;
};

/// A use of a name.
template <class Key> struct Ref : Word { Key id; };

/// A top-level definition. Passes report nothing about one that is `faulty`: it has its error.
struct Definition : Word {
  Span extent;
  bool faulty = false;
};

struct Level : Definition {
  std::vector<Ref<LevelId>> ancestors;
};

struct Variable : Word {};

/// A level or a variable.
struct Atom : Word {
  LevelId level;
  VariableId variable;
};

/// The join of its atoms.
struct Term {
  Span span;
  IdRange<AtomId> atoms;
};

/// `lower <= upper`. An equation is two of these.
struct Relation {
  Span span;
  TermId lower;
  TermId upper;
};

struct Theory : Definition {
  IdRange<VariableId> variables;
  std::vector<Relation> relations;
  /// Where the relations end, and whether one more would need a `;` first.
  uint32_t relationsEnd = 0;
  bool needsSeparator = false;
};

/// `[confidentiality, integrity]`. One that is left out has no terms, and an empty span where it
/// would stand.
struct Label {
  Span span;
  TermId confidentiality;
  TermId integrity;

  explicit operator bool() const { return bool(confidentiality); }
};

struct Type {
  enum Kind : uint8_t { One, Plus, With, Tensor, Lolli, Named };
  Kind kind = One;
  Span span;
  Ref<TypeDefId> definition; ///< Named
  IdRange<OptionId> options; ///< Plus, With
  TypeId payload;            ///< Tensor, Lolli
  TypeId next;               ///< Tensor, Lolli

  bool isChoice() const { return kind == Plus || kind == With; }
  bool carriesChannel() const { return kind == Tensor || kind == Lolli; }
};

/// One label of a choice.
struct Option : Word {
  TypeId next;
};

struct TypeDef : Definition {
  TypeId body;
  IdRange<TypeId> types;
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

/// `callee[terms](arguments)`
struct Call {
  Ref<ProcId> callee;
  /// From the callee's name to the `]`.
  Span span;
  /// Empty also for `X[]` in the caller's own theory, which passes each variable as itself.
  std::vector<TermId> terms;
  std::vector<Ref<ChannelId>> arguments;
  /// Without brackets, the terms are left to `infer`.
  bool bracketed = true;
  /// For a call that `infer` has filled in, the call as it was written.
  CallId origin;
};

/// One action of a body. Bodies lie in preorder: an action that does not end its process is
/// followed by the next id, and a branch is a range.
struct Action {
  /// A `Hole` stands where an error cut the body short. A `Rejoin` closes a sequence that does not
  /// end. It and `Regrade` are in written bodies only: `session` expands them.
  enum Kind : uint8_t {
    Select,
    Send,
    Receive,
    Wait,
    Spawn,
    Regrade,
    Case,
    Close,
    Forward,
    Rejoin,
    Hole
  };
  Kind kind = Hole;
  /// Marks both halves of a tail call, which is a Spawn and a Forward.
  bool tail = false;
  /// Marks a step after one that ends.
  bool unreachable = false;
  /// For a case, just `case x`.
  Span span;
  ActionId previous;
  Ref<ChannelId> channel;     ///< the channel acted on; for a Forward, its target
  Ref<ChannelId> other;       ///< the channel sent, forwarded or bound
  Word tag;                   ///< Select
  IdRange<BranchId> branches; ///< Case
  CallId call;                ///< Spawn
  /// In a written body: where a Rejoin goes on, or the step that follows a case or an ending.
  ActionId rest;

  bool binds() const { return kind == Receive || kind == Spawn; }
  bool receives() const { return kind == Case || kind == Receive || kind == Wait; }
  bool continues() const { return kind < Case; }
};

/// In a written body, the labels of `a | b ->` share their actions, and the default is named `_`.
struct Branch : Word {
  Span extent;
  IdRange<ActionId> actions;
};

struct Proc : Definition {
  Ref<TheoryId> theory;
  /// The provided channel, then the used ones. Empty if the header has a syntax error.
  std::vector<Parameter> parameters;
  Label start;
  IdRange<TermId> terms;
  IdRange<TypeId> types;
  IdRange<ChannelId> channels;
  /// The body: as written until `session` has expanded it.
  IdRange<ActionId> actions;
  IdRange<ActionId> written;
  /// The written body is in the short form.
  bool sugared = false;
  /// The header leaves a label out, so only its copies are judged.
  bool generic = false;
  /// For what follows a `regrade`, the written process around it, whose name it bears.
  ProcId enclosing;
  /// For a copy: the generic process, and the terms for that one's variables.
  ProcId origin;
  std::vector<TermId> instance;

  bool hasHeader() const { return !parameters.empty(); }
  const Parameter &provided() const { return parameters.front(); }
  std::span<const Parameter> used() const { return std::span(parameters).subspan(1); }
  /// The labels of the header are numbered: those of the parameters, then `at`.
  size_t slots() const { return parameters.size() + 1; }
  const Label &label(size_t slot) const {
    return slot < parameters.size() ? parameters[slot].label : start;
  }
};

/// A place where the text is not in the full form.
struct Shorthand {
  Span span;
  std::string_view what;
};

struct Program {
  Names names;
  Table<LevelId, Level> levels;
  Table<VariableId, Variable> variables;
  Table<AtomId, Atom> atoms;
  Table<TermId, Term> terms;
  Table<TheoryId, Theory> theories;
  Table<TypeId, Type> types;
  Table<OptionId, Option> options;
  Table<TypeDefId, TypeDef> typeDefs;
  Table<ChannelId, Channel> channels;
  Table<ActionId, Action> actions;
  Table<BranchId, Branch> branches;
  Table<CallId, Call> calls;
  Table<ProcId, Proc> procs;
  /// The others are made by `session` and `infer`.
  IdRange<ProcId> writtenProcs;
  /// The theory with no variables, for what names none. Only a short program has it.
  TheoryId bare;
  std::vector<Shorthand> shorthands;
  /// `infer` has written the whole program in the full form.
  bool elaborated = false;
  /// What `exec` starts; none if it has a syntax error.
  CallId main;
  /// Names that text lost to a syntax error may define. To call one unknown would be a cascade.
  std::vector<Name> doubtful;
  /// The text was not read to its end, so any name may be defined in the rest.
  bool cutShort = false;

  const std::string &spell(const Word &word) const { return names[word.name]; }
  const std::string &spell(ChannelId id) const { return spell(channels[id]); }
  const Proc &callee(const Action &spawn) const { return procs[calls[spawn.call].callee.id]; }
  const Call &asWritten(CallId id) const { return calls[calls[id].origin ? calls[id].origin : id]; }
  /// The process in the text that this one is, or is a copy or a part of.
  ProcId writtenProc(ProcId id) const {
    const Proc &proc = procs[id];
    return proc.enclosing ? proc.enclosing : proc.origin ? proc.origin : id;
  }
  /// What stands for a written process in the full program: its copies, or else itself; and the
  /// same for each of its parts after a `regrade`.
  std::vector<ProcId> versionsOf(ProcId written) const;
  /// Whether this is the call that stands for a `regrade`.
  bool isRegrade(const Action &action) const {
    return action.call && calls[action.call].callee.id && callee(action).enclosing;
  }
  /// Whether the call needs `infer`: its callee is generic, or its terms are left out.
  bool isOpen(const Call &call) const;
  const Proc &mainProc() const { return procs[calls[main].callee.id]; }

  /// Calls `visit` with each channel that is gone after a send, a wait or a call.
  template <class Visit> void forEachConsumed(const Action &action, const Visit &visit) const {
    if (action.kind == Action::Send)
      visit(action.other);
    else if (action.kind == Action::Wait)
      visit(action.channel);
    else if (action.kind == Action::Spawn)
      for (const Ref<ChannelId> &argument : calls[action.call].arguments)
        visit(argument);
  }

  /// The actions from the start of the body to `action`, inclusive.
  std::vector<ActionId> pathTo(ActionId action) const;
  /// The branch with the fewest actions, and the first of those.
  BranchId smallestBranch(const Action &caseAction) const;
  /// The branch of a case in which `action` lies.
  BranchId branchHolding(const Action &caseAction, ActionId action) const;
};

} // namespace sintegrity
