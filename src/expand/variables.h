#pragma once

#include "computation.h"
#include "copy_errors.h"
#include "sintegrity/values/pure_steps.h"

namespace sintegrity::expand {

/// Binds the values and the data of a copy, and evaluates its expressions.
class Variables final : Host {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  const ast::Proc &proc_;
  Instances &instances_;
  Signature &signature_;
  Body &body_;
  SlotTable &state_;

public:
  Variables(const Walk &walk, Computation &computation, const Search &search, CopyErrors &errors)
      : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program), proc_(walk.body.proc),
        instances_(walk.instances), signature_(*walk.instance.signature), body_(walk.body),
        state_(walk.state), computation(computation), search_(search), errors_(errors),
        steps_(computation.compilation) {
    computation.compilation.host = this;
  }

  /// Gives what `work` makes of the pure steps, and takes over what they have bound.
  template <class Work> auto compile(const Work &work) {
    prepare();
    const auto result = work(steps_);
    adopt();
    return result;
  }

  Operand evaluate(ast::Expr expr) {
    return compile([&](PureSteps &steps) { return steps.evaluator.evaluate(expr); });
  }

  /// As `x = e` does, and as `receive` and `for` do, which bind afresh.
  void assign(StepId id, const Operand &value);
  void bind(StepId id, const Operand &value);
  /// The step has just bound its name to data, whose register is filled.
  void bindData(StepId id, SortId sort, ast::TypeId cellType);

  /// Puts a value in a slot that no name stands for, as data.
  void hold(SlotId slot, const Operand &value);
  /// The slot from which an action takes an expression as data: the variable that it is, or else
  /// `spare`.
  SlotId slotFor(ast::Expr expr, const Operand &value, SlotId spare);
  DataSlot operandFor(ast::Expr expr, const Operand &value, SlotId spare) {
    return computation.describe(slotFor(expr, value, spare), computation.compilation.sortOf(value),
                                value.span);
  }

  /// Each live number or bool that one of these steps binds becomes data.
  void makeData(IdRange<StepId> steps, bool evenCells);

  void show(const Word &name, const Operand &value) override;
  /// None unless the enum is a range or `bool`, so that a cell of it can hold data.
  SortId sortOfMembers(EnumId members) const;
  /// None for a number that is no label anywhere.
  Name labelOf(Value value) const;

  Computation &computation;

private:
  Operand read(const Local &name) override;
  const Literal *constant(ast::ConstantId id) override { return unit_.constants.constant(id); }
  Content peek(ast::LocalId local) override;
  const Enumeration *membersOf(ast::TypeId type) override;
  void reached(StepId step) override;

  void prepare();
  void adopt();
  void write(SlotId slot, const Operand &value, Span span);
  EnumId cellOf(StepId id, ast::TypeId cellType);

  void bindKnown(StepId id, Value value, ast::TypeId cellType);

  const Search &search_;
  CopyErrors &errors_;
  PureSteps steps_;
};

} // namespace sintegrity::expand
