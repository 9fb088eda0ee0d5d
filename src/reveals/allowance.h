#pragma once

#include "digest.h"
#include "input_space.h"
#include "sintegrity/values/compilation.h"

namespace sintegrity::reveals {

/// The expressions of `--allow`. Each becomes a function in a copy of the program, so that it means
/// what it would there. Throws `BadQuestion`.
class Allowance final : Host {
public:
  Allowance(const InputSpace &space, const std::vector<std::string> &expressions);

  /// Equal for draws that agree on all expressions.
  Digest valueOn(const Draw &draw);

private:
  /// What a name in an expression stands for: a channel's inputs, one of them, or a label.
  struct Parameter {
    std::string name;
    size_t channel = SIZE_MAX;
    std::optional<size_t> position;
  };
  struct Expression {
    std::string text;
    std::vector<Parameter> parameters;
  };
  /// The expressions as code, for the inputs of one shape.
  struct Compiled {
    std::vector<LinkedInstruction> code;
    std::vector<int64_t> frame;
    /// The registers of the parameters, in order.
    std::vector<RegisterId> parameters;
    std::vector<Operand> results;
    Registers registers;
    Table<RegisterId, uint32_t> addresses;
  };

  std::string asFunction(Expression &expression, size_t number) const;
  void load(const Parameter &parameter, const Draw &draw);
  Compiled compile(const Draw &draw);
  Operand operandFor(const Parameter &parameter, const Draw &draw, Compilation &compilation,
                     Compiled &compiled);

  Operand read(const Ref<ast::LocalId> & /*name*/) override { return {}; }
  Content peek(ast::LocalId /*local*/) override { return {}; }
  const Enumeration *membersOf(ast::TypeId type) override;
  void reached(ast::StepId /*step*/) override {}
  void show(const Word & /*name*/, const Operand & /*value*/) override {}

  const InputSpace &space_;
  std::vector<Expression> expressions_;
  std::unique_ptr<Unit> unit_;
  Sorts sorts_;
  std::map<std::vector<Value>, Compiled> compiled_;
  /// For each input that was loaded, a name, or else the number of its sort; and its data.
  std::vector<Value> shape_;
  std::vector<int64_t> words_;
};

} // namespace sintegrity::reveals
