#pragma once

#include "sintegrity/kernel/type_graph.h"

namespace sintegrity {

/// Where two types part.
struct TypeDifference {
  /// The shortest way there: a label, `channel`, or `(into the channel)` for each step.
  std::vector<std::string> path;
  TypeId left;
  TypeId right;
};

/// The types must not be equal.
TypeDifference findDifference(const Core &core, const TypeGraph &types, TypeId left, TypeId right);

} // namespace sintegrity
