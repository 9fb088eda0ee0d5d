#pragma once

#include "sintegrity/ast/program.h"

#include <map>

namespace sintegrity::ide {

/// A place where a process names a channel or a value.
struct LocalUse : Word {
  /// The binder that it is, or the first that reaches it.
  Span binder;
  /// The same for all binders that share a use, as those in two branches may after the case.
  uint32_t group;
};

/// All binders of a name that is assigned, is a cell or is bound in a loop are one group.
std::vector<LocalUse> localUsesIn(const ast::Program &ast, const ast::Proc &proc);

} // namespace sintegrity::ide
