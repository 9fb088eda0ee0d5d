// The expressions of a release policy, as code over the inputs of a run.
#pragma once

#include "sintegrity/values/constants.h"
#include "sintegrity/values/pure_steps.h"

namespace sintegrity {

/// One round of an `allow`: what a coalition may learn.
struct Grant {
  std::vector<LevelId> coalition;
  /// Each is known, or packed in a register of its own.
  std::vector<Operand> values;
};

class PolicyCode final : Host {
public:
  /// The sort of each input that a channel or a member has in every run. A name is a `Sorts::tag`.
  using SortsOf = std::function<std::vector<SortId>(Name channel)>;

  /// It lies packed in its register before the code runs.
  struct Input {
    Name channel;
    uint32_t position;
    RegisterId location;
  };

  PolicyCode(ast::Program &ast, Sorts &sorts, Budget &budget, Constants &constants, size_t depth,
             SortsOf sortsOf);

  /// Adds the code of an `allow`. After an error, `compilation.fault` has it. Throws `PastLimit`.
  std::vector<Grant> compile(const ast::Allow &allow);

  Compilation compilation;
  std::vector<Input> inputs;

private:
  Operand read(const Ref<ast::LocalId> &name) override;
  const Literal *constant(ast::ConstantId id) override { return constants_.constant(id); }
  const Enumeration *membersOf(ast::TypeId type) override { return constants_.membersOf(type); }

  void addRounds(const ast::Allow &allow, Indices &indices, std::vector<Grant> &grants);
  Grant grant(const ast::Allow &allow, const Indices &indices);
  void gatherInputs(const Ref<ast::LocalId> &name);
  Operand inputsOf(Name channel, Span span);
  Operand together(const std::vector<Value> &indices, const std::vector<Operand> &parts, Span span);
  RegisterId ownRegister(SortId sort);

  const ast::Program &ast_;
  Constants &constants_;
  size_t depth_;
  SortsOf sortsOf_;
  PureSteps steps_{compilation};
  std::map<ast::LocalId, Operand> channels_;
  uint32_t packedCount_ = 0;
};

} // namespace sintegrity
