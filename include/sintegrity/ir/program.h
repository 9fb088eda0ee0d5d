// The IR: the core, with where each part of it came from. `expand` makes it from the AST.
#pragma once

#include "sintegrity/core/core.h"
#include "sintegrity/ir/origins.h"

#include <span>

namespace sintegrity {

struct Program : Core {
  explicit Program(ast::Program &ast) : Core(ast), ast(ast) {}

  const ast::Program &ast;

  Expansions expansions;
  Origins origins{ActionOrigins(ast)};
  /// The text is not in the full form.
  bool isShort = false;
  /// `infer` has filled in all that the text leaves out.
  bool elaborated = false;

  ActionOrigin originOf(ActionId action) const { return origins.actions[origins.ofAction[action]]; }
  ActionOrigin originOf(const Action &action) const { return originOf(actions.idOf(action)); }
  Span spanOf(const auto &action) const { return originOf(action).span; }
  /// The written step that an action comes from. It must have one.
  const ast::Step &writtenStep(const auto &action) const {
    return ast.steps[originOf(action).step];
  }
  const ProcOrigin &originOf(ProcId proc) const { return origins.procs[proc]; }
  const ProcOrigin &originOf(const Proc &proc) const { return originOf(procs.idOf(proc)); }
  ActionId add(const Action &action, Id<ActionOrigin> origin) {
    origins.ofAction.add(origin);
    return actions.add(action);
  }
  ProcId add(Proc proc, const ProcOrigin &origin) {
    origins.procs.add(origin);
    return procs.add(std::move(proc));
  }
  const Instantiation &instantiationOf(const ProcOrigin &origin) const {
    return origins.instantiations[origin.instantiation];
  }
  /// For messages: the operands of an action with the words that stand for them in the text.
  Ref<ChannelId> writtenChannel(const Action &action) const;
  Ref<ChannelId> writtenOther(const Action &action) const;
  Word writtenTag(const Action &select) const;
  /// Whether it is either half of a `regrade`.
  bool isRegrade(const Action &action) const {
    return action.kind == Action::Regrade ||
           (action.tail && action.given && actions[action.previous].kind == Action::Regrade);
  }
  /// Whether the action boxes or unboxes a cell.
  bool movesCell(const auto &action) const {
    return ActionOrigin::movesCell(originOf(action).role);
  }
  /// The process of which this is a copy with inferred labels, or else itself.
  ProcId original(ProcId proc) const {
    return originOf(proc).generic ? originOf(proc).generic : proc;
  }
  /// What stands for a definition in the full program: its instances and their parts, or the copies
  /// of those that are generic.
  std::vector<ProcId> versionsOf(ast::ProcId definition) const;

  /// The actions from the start of the body to `action`, inclusive.
  std::vector<ActionId> pathTo(ActionId action) const;

  /// The branch of a case in which `action` lies.
  BranchId branchHolding(const Action &caseAction, ActionId action) const;

  /// The written step at a cursor.
  ast::StepId stepAt(Cursor at) const;
};

} // namespace sintegrity
