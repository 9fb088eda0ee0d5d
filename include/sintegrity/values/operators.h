#pragma once

#include "sintegrity/values/compilation.h"

namespace sintegrity {

/// The operators and built-in functions. Each computes on known values, and else checks the sorts
/// of its operands and emits code.
class Operators {
public:
  explicit Operators(Compilation &compilation) : in_(compilation) {}

  /// Each gives its operand, or else fails.
  Operand truth(const Operand &operand);
  Operand number(const Operand &operand);
  Operand array(const Operand &operand);
  /// Anything that can be data.
  Operand storable(const Operand &operand);
  /// `second` must have the sort of `first`, which is `role`.
  bool agree(SortId first, const Operand &second, std::string_view role);

  Operand negation(const Operand &operand, Span span);
  Operand binary(ast::Operation::Kind kind, const Operand &left, const Operand &right, Span span);
  /// The rest of a range that is data, after its first number. After the last it is `1..0`, since
  /// no number may follow that one.
  std::pair<Operand, Operand> advance(const Operand &low, const Operand &high, Span span);
  Operand builtin(ast::Builtin function, std::span<const Operand> arguments, Span span);

  Operand arrayOf(std::span<const Operand> elements, Span span);
  /// The fields have their names as their `known` values.
  Operand recordOf(std::span<const Operand> keys, std::span<const Operand> fields, Span span);
  /// It lies in the record's own registers.
  Operand field(const Operand &record, const std::string &name, Span span);
  Operand load(const Operand &array, const Operand &index, Span span);
  /// Changes the array in its register, and gives it.
  Operand store(Operand array, const Operand &index, const Operand &element, Span span);

private:
  Operand overflow(Span span);
  Operand emit(Instruction::Op op, const Operand &left, const Operand &right, SortId sort,
               Span span);
  Operand equality(bool wantsSame, const Operand &left, const Operand &right, Span span);
  Operand sameRecords(const Operand &left, const Operand &right, Span span);
  Operand arithmetic(ast::Operation::Kind kind, const Operand &left, const Operand &right,
                     Span span);
  Operand fold(ast::Builtin function, const Operand &array, Span span);
  std::optional<Instruction> access(bool stores, const Operand &array, const Operand &index,
                                    Span span);

  Compilation &in_;
};

} // namespace sintegrity
