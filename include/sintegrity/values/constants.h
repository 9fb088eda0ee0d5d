// Constants, and the other expressions that stand outside a body. Each is evaluated outright.
#pragma once

#include "sintegrity/core/data.h"
#include "sintegrity/values/compilation.h"

#include <functional>

namespace sintegrity {

/// The values of the variables that an expression outside a body may read.
using Indices = std::vector<std::pair<ast::LocalId, Value>>;

/// Each function reports its error, and then gives none.
class Constants final : public Host {
public:
  Constants(ast::Program &ast, Data &data, Budget &budget, Diagnostics &diagnostics)
      : ast_(ast), data_(data), budget_(budget), diagnostics_(diagnostics) {}

  const Literal *constant(ast::ConstantId id) override;
  /// Of an enum that is named outright.
  const Enumeration *membersOf(ast::TypeId type) override;
  const Enumeration *enumeration(ast::TypeDefId id);

  /// `what` reads as "but `what` must be known".
  std::optional<Value> known(ast::Expr expr, const Indices &indices, std::string_view what);
  std::optional<int64_t> number(ast::Expr expr, const Indices &indices, std::string_view what);
  /// The ends of a Range. For an Array, 1 and its length.
  std::optional<std::pair<int64_t, int64_t>> bounds(const ast::Type &type, const Indices &indices);
  /// What a family, or the `for` of an `allow`, goes over. Empty after an error.
  std::vector<Value> members(const ast::Over &over, const Indices &indices,
                             bool mayBeEmpty = false);
  /// The level that an atom with an index names.
  LevelId level(const Word &family, Value index, Span span);

  /// `hours[2]`
  Name memberName(Name family, Value index) {
    return ast_.names.intern(ast_.names[family] + "[" + index.spell(ast_.names) + "]");
  }
  void report(const Fault &fault);

private:
  /// A constant or an enum that is being evaluated is `isOpen`, so that a cycle shows.
  template <class Result> struct Lazy {
    bool isOpen = false;
    bool isDone = false;
    std::optional<Result> result;
  };

  template <class Result, class Work>
  const Result *force(Lazy<Result> &lazy, const Definition &definition, std::string_view kind,
                      const Work &work);
  Operand read(const Ref<ast::LocalId> &name) override;
  std::optional<Literal> evaluate(ast::Expr expr, const Indices &indices);
  Literal run(Compilation &compilation, const Operand &value);
  std::optional<Enumeration> makeEnumeration(const ast::TypeDef &definition);

  ast::Program &ast_;
  Data &data_;
  Budget &budget_;
  Diagnostics &diagnostics_;
  std::map<ast::ConstantId, Lazy<Literal>> constants_;
  std::map<ast::TypeDefId, Lazy<Enumeration>> enums_;
  /// Those that are under way, the innermost last.
  std::vector<Compilation *> compilations_;
};

} // namespace sintegrity
