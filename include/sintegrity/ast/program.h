// What was written: plain data in tables, linked by typed ids. The parser fills in names and spans,
// and `lower` what each name refers to. Nothing changes it after that. A link stays none where the
// text is faulty.
#pragma once

#include "sintegrity/ast/control_flow.h"
#include "sintegrity/core/policy.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

namespace sintegrity::ast {

struct Call;
struct Compound;
struct Constant;
struct Local;
struct Loop;
struct Operation;
struct Option;
struct Proc;

struct Tag;
struct Type;
struct TypeDef;
struct TypeParameter;

using CallId = Id<Call>;
using CompoundId = Id<Compound>;
using ConstantId = Id<Constant>;
using FunctionId = Id<struct FunctionTag>;
using LocalId = Id<Local>;
using LoopId = Id<Loop>;
using OperationId = Id<Operation>;
using OptionId = Id<Option>;
using ProcId = Id<Proc>;

using TagId = Id<Tag>;
using TypeArgumentId = Id<struct TypeArgumentTag>;
using TypeDefId = Id<TypeDef>;
using TypeId = Id<Type>;
using TypeParameterId = Id<TypeParameter>;

/// An expression, in postfix order: `a + 1` is `a`, `1`, `+`.
using Expr = IdRange<OperationId>;

/// A label of a branch, or a member of an enum. A number's name has no leading zeros.
struct Tag : Word {};

struct TypeParameter : Word {};

/// A protocol, an enum or a data type. Which a type parameter is, only a use can tell.
struct Type {
  enum Kind : uint8_t { One, Plus, With, Tensor, Lolli, Declassify, Named, Range, Array, Record };
  Kind kind = One;
  Span span;
  Ref<TypeDefId> definition; ///< Named
  TypeParameterId parameter; ///< Named, in place of a definition
  IdRange<TypeArgumentId>
      arguments;             ///< Named; the two operands of an infix type; the element of an Array
  IdRange<OptionId> options; ///< Plus, With; the fields of a Record
  Expr low;                  ///< Range
  Expr high;                 ///< Range; the length of an Array
  TermId level;              ///< Tensor, Lolli: of the message

  bool isData() const { return kind == Range || kind == Array || kind == Record; }
  bool isInfix() const { return kind == Tensor || kind == Lolli || kind == Declassify; }
};

/// One label of a choice. The labels of `a | b -> A` share their `next`.
struct Option : Word {
  TypeId next;
};

/// An `stype`, an `enum` or a `data` type. The built-in ones have no span.
struct TypeDef : Definition {
  enum Kind : uint8_t { Protocol, Listed, Range, Data };
  Kind kind = Protocol;
  IdRange<TypeParameterId> parameters;
  /// For a range of an enum, a Range.
  TypeId body;
  /// All the types written in it.
  IdRange<TypeId> types;
  IdRange<TagId> members;

  bool isEnum() const { return kind == Listed || kind == Range; }
};

/// A name that a process binds, to channels or to values, at the first place where it does. The
/// counters of a `for` are locals with no name.
struct Local : Word {};

/// Whether a variable holds a part of an expression, and is named by that part's text.
inline bool isHidden(std::string_view name) {
  return name.find_first_of(" [") != std::string_view::npos;
}

/// One operation of an expression, which takes its operands from a stack.
struct Operation {
  enum Kind : uint8_t {
    /// A local if it has one, and else a constant or a member of an enum.
    Name,
    Number,
    Not,
    Negate,
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    Xor,
    Same,
    Different,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// Between the operands of `&&` and `||`: if the left decides, goes on after `skipTo`.
    SkipIfFalse,
    SkipIfTrue,
    And,
    Or,
    /// `c ? a : b` is `c`, Then, `a`, Else, `b`, Choose. The first two may skip to the next.
    Then,
    Else,
    Choose,
    Index,
    /// `.name`. In a place it stands alone, as an index does.
    Field,
    /// `{a: e}` is `e`, the Key `a`, Record.
    Key,
    Record,
    /// A `receive` or a `declassify` where no step can stand for it.
    Misplaced,
    Call,
    Array,
    /// `[e for ...]` is Each, what it goes over, `e`, Collect.
    Each,
    Collect
  };
  Kind kind = Name;
  /// For an operator, the span covers its operands too.
  Ref<LocalId> word;
  OperationId skipTo;
  CompoundId compound;
};

enum class Builtin : uint8_t { None, Min, Max, Sum, Any, All, Len };

inline constexpr std::array<std::string_view, 7> builtinNames{"",    "min", "max", "sum",
                                                              "any", "all", "len"};

/// The rest of a Call, an Array, a Record, an Each or a Collect.
struct Compound {
  /// How many arguments or elements.
  uint32_t count = 0;
  Ref<FunctionId> function;
  Builtin builtin = Builtin::None;
  /// Of `[element for variable in loop]`. No other text sees that variable.
  Ref<LocalId> variable;
  LoopId loop;
  Expr element;
};

/// `callee<types>[terms](arguments)`
struct Call {
  Ref<ProcId> callee;
  /// From the callee's name to the `]`.
  Span span;
  IdRange<TypeArgumentId> types;
  /// Empty also for `X[]` in the caller's own theory, which passes each variable as itself.
  IdRange<TermId> terms;
  IdRange<Id<Expr>> arguments;
  /// Without brackets, the terms are left to `infer`.
  bool bracketed = true;
};

/// What a `for` goes over: an enum, an array, or the numbers from `low` to `high`. A bare name is
/// both of the first two, until `lower` has decided.
struct Loop {
  TypeId members;
  Expr array;
  Expr low;
  Expr high;
  /// The first of some locals with no name: the next value, the last, and the array; and for a loop
  /// that collects, how many elements it has, and will have.
  LocalId counter;
};

/// `variable in loop`, of a family or an `allow`.
struct Over {
  Ref<LocalId> variable;
  LoopId loop;
};

/// A member of a family of channels, as an expression names it.
struct Member {
  Ref<LocalId> family;
  Expr index;
};

/// Steps lie in the order of the text, with their parentheses dropped.
struct Step {
  enum Kind : uint8_t {
    Select,
    Send,
    Receive,
    Wait,
    Spawn,
    Regrade,
    Assign,
    Case,
    If,
    For,
    /// The first step in the block of a `for`: it binds the loop's variable.
    Round,
    /// `loop { P }` has the block `regrade; P`.
    Loop,
    Break,
    Return,
    Close,
    Forward,
    Stop,
    /// Stands where a syntax error cut the body short.
    Hole
  };
  /// What is written as one step, and stands here as several.
  enum Sugar : uint8_t {
    None,
    /// `x = declassify v to r` is a Send, a Regrade, and a Receive of what was released.
    Declassify,
    /// `declassify v to r` is just the Send.
    Release,
    /// The Regrade of a Loop; for a `while`, also that Loop, its If and its Break.
    Repeat,
    While
  };

  enum Update : uint8_t { Set, Increase, Decrease, Collect };

  Kind kind = Hole;
  Sugar partOf = None;
  Update update = Set;

  bool isTailCall = false;
  /// It is not written as a step: it stands in an expression, or it is the `stop` at the end of a
  /// process that provides nothing. `[e for ...]` with actions is a For that binds the array, and
  /// whose rounds each Collect an element.
  bool isImplicit = false;
  /// For a Case, an If and a For, only what comes before the first `{`.
  Span span;
  BlockId block;
  /// In the same block.
  StepId next;
  /// The channel acted on. A Forward and a tail call act on their target.
  Ref<LocalId> channel;
  /// Which of a family that is.
  Expr member;
  Ref<LocalId> bound;
  /// Those of `bound[i].f[j] = ...`.
  IdRange<Id<Expr>> indices;
  /// What a Select sends.
  TagId label;
  /// What is assigned, sent, forwarded or returned.
  Expr value;
  /// The enum, if `bound` is declared a cell here.
  TypeId cellType;
  LoopId loop;
  CallId call;
  IdRange<BlockId> blocks;

  bool releases() const { return kind == Send && (partOf == Declassify || partOf == Release); }
  bool isLoop() const { return kind == For || kind == Loop; }
  /// Whether it is the first step in the block of a loop.
  bool startsRound() const {
    return kind == Round || (kind == Regrade && (partOf == Repeat || partOf == While));
  }
  /// Whether it reads the name that it binds.
  bool updates() const { return update != Set || !indices.empty(); }
  /// No step may follow it, whatever is around it.
  bool isEnding() const {
    return kind == Break || kind == Return || kind == Close || kind == Forward || kind == Stop ||
           kind == Hole || isTailCall;
  }

  bool binds() const {
    return kind == Receive || kind == Assign || kind == Round || (kind == Spawn && !isTailCall) ||
           (kind == For && isImplicit);
  }
};

/// A sequence of steps: a body, a branch of a `case`, or a block of an `if` or a `for`.
struct Block {
  Span extent;
  /// Its steps, with those nested in them.
  IdRange<StepId> steps;
  /// None for a body.
  StepId owner;
  /// The labels of a branch. The default has the one label `_`.
  IdRange<TagId> tags;
  /// Empty for an `else`.
  Expr condition;
  bool isDefault = false;

  StepId first() const { return steps.empty() ? StepId() : steps[0]; }
};

/// A channel, a cell, or a parameter that is a value or data. That of a function has no type.
struct Binding : Word {
  TypeId type;
  Label label;
  bool isCell = false;
  /// It has no loop unless this is a family of channels.
  Over family;
};

/// A process, or a function. That has only parameters for bindings, and its body ends in a Return.
struct Proc : Definition {
  Ref<TheoryId> theory;
  IdRange<TypeParameterId> parameters;
  /// The provided channel, then what it uses. Empty if the header has a syntax error.
  IdRange<Id<Binding>> bindings;
  Label start;
  BlockId body;
  /// All the terms and types written in it.
  IdRange<TermId> terms;
  IdRange<TypeId> types;
  IdRange<LoopId> loops;
  IdRange<CompoundId> compounds;
  /// Those of the bindings come first, in order.
  IdRange<LocalId> locals;
  bool isFunction = false;
  /// The body is not in the full form.
  bool sugared = false;
  /// It has type or value parameters, so only the copies that its uses make are checked.
  bool isTemplate = false;
  /// It is written with no `provide`, so its first binding is hidden.
  bool providesNothing = false;

  bool hasHeader() const { return !bindings.empty(); }
};

struct Constant : Definition {
  Expr value;
  IdRange<TypeId> types;
};

/// A line of the lattice that declares a family, or names a member of one.
struct LevelFamily {
  LevelId level;
  Over over;
  /// One for each ancestor; empty where that has none.
  std::vector<Expr> indices;
  IdRange<TypeId> types;
};

/// `allow observers for rounds: values`
struct Allow : Definition {
  IdRange<TermId> observers;
  std::vector<Over> rounds;
  std::vector<Expr> values;
  IdRange<TypeId> types;
};

/// What the releases of a program may give away.
struct ReleasePolicy : Definition {
  std::vector<Allow> allows;
  std::vector<Ref<LocalId>> noise;
  /// A Constant for each `depth` that is written.
  std::vector<Constant> depths;
  /// What its expressions may name: each binding of the `exec` process, and then `depth`.
  IdRange<LocalId> locals;
};

/// A place where the text is not in the full form.
struct Shorthand {
  Span span;
  std::string_view what;
};

struct Program : Policy {
  Table<TagId, Tag> tags;
  Table<TypeParameterId, TypeParameter> typeParameters;
  Table<TypeArgumentId, TypeId> typeArguments;
  Table<TypeId, Type> types;
  Table<OptionId, Option> options;
  Table<TypeDefId, TypeDef> typeDefs;
  Table<LocalId, Local> locals;
  Table<OperationId, Operation> operations;
  Table<CompoundId, Compound> compounds;
  Table<Id<Expr>, Expr> arguments;
  Table<CallId, Call> calls;
  Table<LoopId, Loop> loops;
  Table<StepId, Step> steps;
  Table<BlockId, Block> blocks;
  Table<Id<Binding>, Binding> bindings;
  Table<ProcId, Proc> procs;
  Table<FunctionId, Proc> functions;
  Table<ConstantId, Constant> constants;
  std::vector<LevelFamily> levelFamilies;
  ReleasePolicy policy;
  /// Each data type, after those that it holds.
  std::vector<TypeDefId> dataOrder;
  /// The index of each atom that names a member of a family, until that is known.
  std::map<AtomId, Expr> levelIndices;
  /// The expressions that stand in types and terms, in the order of the text.
  std::vector<Expr> formulas;
  std::map<sintegrity::Name, ConstantId> constantNamed;
  /// Only the members of families.
  std::map<sintegrity::Name, LevelId> levelNamed;
  ControlFlow flow;
  /// What `exec` starts; none if it has a syntax error.
  CallId main;
  std::vector<Shorthand> shorthands;
  /// Names that text lost to a syntax error may define. To call one unknown would be a cascade.
  std::vector<sintegrity::Name> doubtful;
  /// The text was not read to its end, so any name may be defined in the rest.
  bool cutShort = false;

  std::span<const Binding> header(const Proc &proc) const { return bindings.slice(proc.bindings); }
  IdRange<StepId> stepsOf(const Proc &proc) const {
    return proc.body ? blocks[proc.body].steps : IdRange<StepId>();
  }
  /// The step, and those in its blocks.
  IdRange<StepId> stepsWithin(StepId id) const {
    const Step &step = steps[id];
    return {id.index,
            step.blocks.empty() ? id.index + 1 : blocks.slice(step.blocks).back().steps.last};
  }

  Span spanOf(Expr expr) const { return operations[OperationId(expr.last - 1)].word.span; }
  /// Null unless the expression is just a name.
  const Ref<LocalId> *bareName(Expr expr) const {
    return expr.size() == 1 && operations[expr[0]].kind == Operation::Name
               ? &operations[expr[0]].word
               : nullptr;
  }
  /// None unless the expression is a name with one index.
  std::optional<Member> indexedName(Expr expr) const;
  std::span<const Expr> formulasIn(Span span) const;
  /// Whether an expression reads no variable but its own.
  bool isClosed(Expr expr) const;
  TypeId payloadOf(TypeId infix) const { return typeArguments[types[infix].arguments[0]]; }
  TypeId continuationOf(TypeId infix) const { return typeArguments[types[infix].arguments[1]]; }
  /// Whether the type is the name of an enum, whatever the type arguments are.
  bool namesEnum(TypeId type) const {
    return types[type].definition.id && typeDefs[types[type].definition.id].isEnum();
  }
  bool namesData(TypeId type) const {
    return types[type].isData() ||
           (types[type].definition.id && typeDefs[types[type].definition.id].kind == TypeDef::Data);
  }

  /// Whether it is an `if` that may run none of its blocks.
  bool lacksElse(const Step &step) const {
    return step.kind == Step::If && !blocks.slice(step.blocks).back().condition.empty();
  }

  /// With its blocks.
  Span extentOf(const Step &step) const;
  /// The process in whose text the offset lies, or none.
  ProcId procAt(uint32_t offset) const;

  /// The process or function in whose text the offset lies, or null.
  const Proc *routineAt(uint32_t offset) const;

  /// Calls `visit` with each expression that a step evaluates itself.
  template <class Visit> void forEachExpr(const Step &step, const Visit &visit) const {
    if (!step.value.empty())
      visit(step.value);
    if (!step.member.empty())
      visit(step.member);
    if (step.call && !formulas.empty())
      std::ranges::for_each(formulasIn(calls[step.call].span), visit);
    for (const Expr index : arguments.slice(step.indices))
      visit(index);
    if (step.loop)
      for (const Expr part : {loops[step.loop].array, loops[step.loop].low, loops[step.loop].high})
        visit(part);
    if (step.call)
      for (const Expr argument : arguments.slice(calls[step.call].arguments))
        visit(argument);
    if (step.kind == Step::If)
      for (const Block &block : blocks.slice(step.blocks))
        visit(block.condition);
  }

  /// Calls `visit` with each use of a local by a step itself, apart from a name that it only binds.
  template <class Visit> void forEachUse(const Step &step, const Visit &visit) const {
    if (step.channel.id)
      visit(step.channel);
    if (step.updates() && step.bound.id)
      visit(step.bound);
    forEachExpr(step, [&](Expr expr) {
      for (const Operation &operation : operations.slice(expr))
        if (operation.word.id)
          visit(operation.word);
    });
  }
};

} // namespace sintegrity::ast
