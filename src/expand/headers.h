#pragma once

#include "types.h"

namespace sintegrity::expand {

/// One channel of a family.
struct Member {
  Value index;
  Name name;
  Label label;
  TypeId type{};
};

/// What a name in a header stands for, once the type arguments are known.
struct Formal {
  enum Kind : uint8_t { Channel, Plain, Cell, Data, Family };
  Kind kind = Channel;
  /// None unless it is a channel or a cell.
  TypeId type;
  /// None for a channel, and for a cell with an error.
  EnumId members;
  /// None for data whose type has an error.
  DataTypeId data;
  /// Empty after an error.
  std::vector<Member> family{};
};

std::vector<Formal> formalsOf(Unit &unit, const ast::Proc &proc, const Environment &environment,
                              TypeExpander &types);

/// Adds a process with the header of a definition. Its types may still be unknown.
ProcId addHeader(Program &program, ProcOrigin origin, std::span<const Formal> formals);

/// A call of the IR for a written one, still without its arguments.
Call callTo(const Program &program, const ast::Call &written, ProcId callee);

} // namespace sintegrity::expand
