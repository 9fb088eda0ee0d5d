#pragma once

#include "types.h"

namespace sintegrity::expand {

/// What a name in a header stands for, once the type arguments are known.
struct Formal {
  enum Kind : uint8_t { Channel, Plain, Cell, Data };
  Kind kind = Channel;
  /// None for a plain value, and for data.
  TypeId type;
  /// None for a channel, and for a cell with an error.
  EnumId members;
  /// None for data whose type has an error.
  DataTypeId data;
};

std::vector<Formal> formalsOf(const ast::Program &ast, const ast::Proc &proc,
                              const Environment &environment, TypeExpander &types);

/// Adds a process with the header of a definition. Without `formals`, each binding is a channel
/// whose type is still unknown.
ProcId addHeader(Program &program, ProcOrigin origin, std::span<const Formal> formals = {});

/// A call of the IR for a written one, still without its arguments.
Call callTo(const Program &program, const ast::Call &written, ProcId callee);

} // namespace sintegrity::expand
