// Pure steps are evaluated as far as their values are known, and the rest becomes code.
#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/core/enumeration.h"
#include "sintegrity/support/diagnostics.h"
#include "sintegrity/values/assembler.h"

namespace sintegrity {

/// What an expression comes to: a known value, or else data in a register.
struct Operand {
  Value known;
  /// None for a known value.
  SortId sort;
  RegisterId location;
  Span span;
  /// The last instruction wrote its register, which nothing else will read. So that instruction may
  /// write straight to the variable that is being assigned.
  bool isFresh = false;

  bool isData() const { return bool(sort); }
};

/// What a name holds at one point of the pure steps.
struct Content : Operand {
  enum Binding : uint8_t {
    Unbound,
    Bound,
    /// It is data, but the ways to here leave it unbound or at two sorts, so it may not be read.
    Unsettled
  };

  Binding state = Unbound;
  ast::StepId since;
  /// The enum, if these steps declare it a cell.
  ast::TypeId cellType;
};

/// The value of a constant: known, or else packed data among the literals.
struct Literal {
  Value known;
  SortId sort{};
  uint32_t offset = 0;
};

/// Why pure steps have no meaning.
struct Fault {
  /// Null if an earlier pass has reported the cause.
  const Code *code = nullptr;
  Span span;
  std::string message;
  std::string help;
  std::vector<Note> notes;
  /// It arose in the process's own steps, and not in a function.
  bool isInProcess = true;
};

Fault unsettled(const ast::Program &ast, const Word &name, ast::StepId since);

/// The process whose steps are compiled. It has the names that those steps have not yet bound.
class Host {
public:
  virtual ~Host() = default;

  virtual Operand read(const Ref<ast::LocalId> &name) = 0;
  /// Null if it has an error.
  virtual const Literal *constant(ast::ConstantId id) = 0;
  /// What a name holds, if anything. Unlike `read`, it never reports an error.
  virtual Content peek(ast::LocalId /*local*/) { return {}; }
  /// Null if the type is no enum, which is then reported.
  virtual const Enumeration *membersOf(ast::TypeId type) = 0;
  virtual void reached(ast::StepId /*step*/) {}
  /// Tells what a name stands for at one place, for an editor.
  virtual void show(const Word & /*name*/, const Operand & /*value*/) {}
};

using Contents = std::map<ast::LocalId, Content>;

/// The process, or one call of a function.
struct Frame {
  /// A `for` that is under way.
  struct Loop {
    ast::StepId round;
    /// How many conditions were open at its start.
    size_t conditions = 0;
    /// How many rounds follow this one, where the bounds are known.
    uint64_t roundsLeft = 0;
    /// Its bounds are data, or so is the condition of a `break`.
    bool maySkip = false;
    /// What holds on the ways out by a `break`.
    std::optional<Contents> exit;
  };

  /// Null for the process.
  const ast::Proc *function = nullptr;
  Span call;
  std::vector<Operand> arguments;
  Contents scope;
  /// How many conditions on data are open.
  size_t conditions = 0;
  std::vector<Loop> loops;
  /// What the `return`s so far give. Once data decides whether one is met, that is a register,
  /// whose place among the temporaries has been kept.
  std::optional<Operand> result;
  bool mayHaveReturned = false;
  uint32_t resultPlace = 0;
};

/// What `Evaluator` and `PureSteps` share. A fault is a result: the first is kept, the operation
/// gives a dummy value, and its callers stop at their next look.
class Compilation {
public:
  Compilation(const ast::Program &ast, Names &names, Sorts &sorts, Budget &budget)
      : ast(ast), names(names), sorts(sorts), budget(budget),
        assembler(sorts, names, budget), false_{names.intern("false")}, true_{
                                                                            names.intern("true")} {}

  /// Counts how deep the compiler has recursed, while it lives.
  class Nesting {
  public:
    explicit Nesting(Compilation &compilation);
    Nesting(const Nesting &) = delete;
    Nesting &operator=(const Nesting &) = delete;
    ~Nesting() { --depth_; }

  private:
    size_t &depth_;
  };

  Frame &frame() { return frames.back(); }
  Operand fail(Fault why);
  /// `what` reads as "this `what`".
  Operand fail(const Code &code, Span span, const std::string &what, std::string_view help) {
    return fail({&code, span, "this " + what, std::string(help), {}});
  }

  Value boolean(bool holds) const { return holds ? true_ : false_; }
  /// The sort that it has, or would have as data. None for any name but `true` and `false`.
  SortId sortOf(const Operand &operand) const;
  /// `3`, `the name 'red'`, `an array of 4 numbers`
  std::string describe(const Operand &operand) const;

  /// Emits an instruction that writes a new temporary.
  Operand compute(Instruction instruction, SortId sort);
  /// Where it is as data.
  RegisterId registerOf(const Operand &operand);
  void store(const Operand &operand, RegisterId target);
  /// The same, as the written assignment at `span`. That has an instruction even if it is `x = x`,
  /// since it raises the level of `x`.
  void assign(const Operand &operand, RegisterId target, Span span);
  /// Data with records, into one register and out of it.
  void pack(const Operand &operand, RegisterId packed);
  Operand unpack(const Operand &packed);
  Operand load(const Literal &literal, Span span);
  /// The register of a variable of the current frame.
  RegisterId home(const Ref<ast::LocalId> &name, SortId sort) {
    return assembler.home(name.id.index, {sort, name.name, frames.size() > 1});
  }

  const ast::Program &ast;
  Names &names;
  Sorts &sorts;
  Budget &budget;
  Host *host = nullptr;
  Assembler assembler;

  std::vector<Frame> frames{1};
  std::optional<Fault> fault;

private:
  Value false_;
  Value true_;
  size_t depth_ = 0;
};

} // namespace sintegrity
