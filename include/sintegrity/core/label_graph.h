// The labels of the branches that were merged.
//
// Two branches of a case have one *shape* when they differ only in the labels that they select.
// They pass or fail together, so the IR may keep just one. This graph has the exact labels of all:
// the interpreter and the dump walk it beside the IR.
#pragma once

#include "sintegrity/core/data.h"
#include "sintegrity/core/ids.h"

namespace sintegrity {

using Shape = Id<struct ShapeTag>;

using LabelEdgeId = Id<struct LabelEdge>;

/// One action of a copy. A tail call is one node.
struct LabelNode {
  Shape shape;
  /// What a select sends.
  Name label;
  /// What a Compute runs.
  CodeId code;
  /// For a case, one for each label, ordered by name. Else at most one.
  IdRange<LabelEdgeId> edges;
};

struct LabelEdge {
  Name label;
  LabelNodeId next;
};

struct LabelGraph {
  Table<LabelNodeId, LabelNode> nodes;
  Table<LabelEdgeId, LabelEdge> edges;
};

} // namespace sintegrity
