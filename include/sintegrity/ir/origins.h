// Where each part of the IR came from. No rule reads this: it serves the messages and the tools.
#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/core/data.h"
#include "sintegrity/core/enumeration.h"
#include "sintegrity/core/ids.h"

#include <algorithm>
#include <map>
#include <set>

namespace sintegrity {

using DecisionId = Id<struct Decision>;

/// `v = 3`
struct NamedValue {
  Name name;
  Value value;

  bool operator==(const NamedValue &) const = default;
};

/// What one copy made of a step that depends on values and is no action: the block that an `if`
/// picked, the number of rounds of a `for`, or the plain values that outlive a `regrade`.
struct Decision {
  ast::StepId step;
  uint64_t outcome = 0;
  std::vector<NamedValue> values;
};

struct ActionOrigin {
  enum Role : uint8_t {
    /// The step itself. For `v = receive x` on a choice it is a case, and for `send v` a select.
    Written,
    Regrade,
    Stop,
    /// The call and the select that box a cell for the step.
    Box,
    /// The case and the wait that unbox one.
    Unbox
  };
  Role role = Written;
  /// None inside a box.
  ast::StepId step;
  /// For a case, just `case x`.
  Span span;
  /// Those made since the action before.
  IdRange<DecisionId> decisions;

  static bool movesCell(Role role) { return role == Box || role == Unbox; }
};

/// The origins of all actions. Most are just a written step, and take no room: the first ids are
/// those of the steps.
class ActionOrigins {
public:
  using Key = Id<ActionOrigin>;

  explicit ActionOrigins(const ast::Program &ast) : steps_(ast.steps) {}

  static Key of(ast::StepId step) { return Key(step.index); }
  Key add(const ActionOrigin &origin) {
    others_.push_back(origin);
    return Key(steps_.size() + others_.size() - 1);
  }
  ActionOrigin operator[](Key id) const {
    const ast::StepId step(id.index);
    return steps_.ids().contains(step)
               ? ActionOrigin{ActionOrigin::Written, step, steps_[step].span}
               : others_[id.index - steps_.size()];
  }

private:
  const Table<ast::StepId, ast::Step> &steps_;
  std::vector<ActionOrigin> others_;
};

/// The arguments of a definition with parameters, as in `E = digit` and `n = 3`.
struct Instantiation {
  /// The first call that gave them.
  Span use;
  std::vector<std::pair<Name, std::string>> types;
  std::vector<NamedValue> values;
};

struct ProcOrigin {
  enum Kind : uint8_t {
    Definition,
    /// What follows a `regrade`. It bears the name of the process around it.
    Part,
    /// The process that holds a boxed cell.
    Box
  };
  Kind kind = Definition;
  /// None for a box.
  ast::ProcId definition;
  /// The first entry of the table has no arguments.
  Id<Instantiation> instantiation{0};
  /// For a copy with inferred labels: the generic process, and the terms for its variables.
  ProcId generic;
  IdRange<TermId> terms;
  /// For the part after `x = declassify`: the type that the channel had, and which parameter that
  /// is. The last data parameter is what was released.
  TypeId release;
  uint32_t releaser = 0;
};

/// For an editor: the data that a name stands for at one place, before an action of a process.
struct Probe {
  uint32_t offset;
  SortId sort;
  /// None in a function, whose levels each call decides.
  ProcId proc;
  uint32_t position = 0;
  /// How far into the action, if that is a Compute.
  uint32_t pc = 0;
  RegisterId location;
};

struct Origins {
  ActionOrigins actions;
  Table<ActionId, ActionOrigins::Key> ofAction;
  Table<LabelNodeId, ast::StepId> ofLabelNode;
  Table<ProcId, ProcOrigin> procs;
  Table<Id<Instantiation>, Instantiation> instantiations{1};
  Table<DecisionId, Decision> decisions;
  std::vector<Probe> probes;
  /// For each written step whose copies were all merged away, an action that is judged for it.
  std::map<ast::StepId, ActionId> representatives;
};

/// What each definition has expanded to. Expansion looks here, so as to make each thing once.
struct Expansions {
  /// The process for each definition without parameters.
  Table<ast::ProcId, ProcId> declared;
  /// `exec` before its labels are inferred.
  CallId exec;
  Table<ast::TypeDefId, EnumId> enumOf;
  Table<ast::TypeDefId, DataTypeId> dataOf;
  /// The first data type with each sort and list of bounds; and those that have no name.
  std::map<std::u32string, DataTypeId> canonicalData;
  std::map<std::pair<DataTypeId, Name>, DataTypeId> unnamedData;
  /// For `--exec`: the type `D * 1` of the channel that brings each data parameter.
  std::vector<TypeId> argumentTypes;
  /// How many types have been searched for a misplaced `declassify`.
  uint32_t typesSearched = 0;
  /// `E * 1`, the type of a boxed cell.
  std::map<EnumId, TypeId> boxed;
  /// The instance of each definition without parameters.
  Table<ast::TypeDefId, TypeDefId> typeDefOf;
  /// The other instances: a definition's id and its arguments, or a type's id and its parts.
  std::map<std::u32string, TypeDefId> typeDefInstances;
  std::map<std::u32string, TypeId> typeInstances;
};

} // namespace sintegrity
