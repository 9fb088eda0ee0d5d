#include "sintegrity/values/policy_code.h"

namespace sintegrity {

PolicyCode::PolicyCode(ast::Program &ast, Sorts &sorts, Budget &budget, Constants &constants,
                       size_t depth, SortsOf sortsOf)
    : compilation(ast, ast.names, sorts, budget), ast_(ast), constants_(constants), depth_(depth),
      sortsOf_(std::move(sortsOf)) {
  compilation.host = this;
}

Operand PolicyCode::read(const Ref<ast::LocalId> &name) {
  const auto found = channels_.find(name.id);
  return found != channels_.end() ? found->second : Operand{{{}, int64_t(depth_)}};
}

RegisterId PolicyCode::ownRegister(SortId sort) {
  return compilation.assembler.packed(packedCount_++, {sort});
}

/// An array, if the parts have one sort and count from 0. Else a record, which a known index reads.
Operand PolicyCode::together(const std::vector<Value> &indices, const std::vector<Operand> &parts,
                             Span span) {
  if (compilation.fault || parts.empty())
    return compilation.fail({});
  if (indices[0] == Value() &&
      std::ranges::count(parts, parts[0].sort, &Operand::sort) == std::ssize(parts))
    return steps_.evaluator.operators.arrayOf(parts, span);
  std::vector<Operand> keys;
  keys.reserve(indices.size());
  for (const Value &index : indices)
    keys.push_back({{compilation.names.intern("[" + index.spell(ast_.names) + "]")}});
  return steps_.evaluator.operators.recordOf(keys, parts, span);
}

Operand PolicyCode::inputsOf(Name channel, Span span) {
  std::vector<Value> positions;
  std::vector<Operand> parts;
  for (const SortId sort : sortsOf_(channel)) {
    inputs.push_back({channel, uint32_t(parts.size()), ownRegister(sort)});
    positions.push_back({{}, int64_t(parts.size())});
    parts.push_back(compilation.unpack({{}, sort, inputs.back().location, span}));
  }
  if (parts.empty())
    return compilation.fail({&code::badExpression,
                             span,
                             fmt::format("some runs have no input on '{}'", ast_.names[channel]),
                             "an 'allow' reads the values that come in on a channel, in every run",
                             {}});
  return together(positions, parts, span);
}

void PolicyCode::gatherInputs(const Ref<ast::LocalId> &name) {
  const ast::Proc &main = ast_.procs[ast_.calls[ast_.main].callee.id];
  const IdRange<ast::LocalId> locals{ast_.policy.locals.first, ast_.policy.locals.last - 1};
  if (!locals.contains(name.id) || channels_.contains(name.id))
    return;
  const ast::Over &family = ast_.header(main)[locals.position(name.id)].family;
  const std::vector<Value> members =
      family.loop ? constants_.members(family, {}) : std::vector<Value>();
  std::vector<Operand> parts;
  parts.reserve(members.size());
  for (const Value &member : members)
    parts.push_back(inputsOf(constants_.memberName(name.name, member), name.span));
  const Operand all =
      family.loop ? together(members, parts, name.span) : inputsOf(name.name, name.span);
  if (compilation.fault)
    return;
  channels_[name.id] = {{}, all.sort, compilation.home(name, all.sort)};
  compilation.store(all, channels_[name.id].location);
}

Grant PolicyCode::grant(const ast::Allow &allow, const Indices &indices) {
  Grant made;
  for (const TermId observer : allow.observers) {
    const AtomId atom = ast_.terms[observer].atoms[0];
    LevelId level = ast_.atoms[atom].level;
    if (const auto index = ast_.levelIndices.find(atom); index != ast_.levelIndices.end())
      if (const std::optional<Value> value = constants_.known(index->second, indices, "an index"))
        level = constants_.level(ast_.atoms[atom], *value, ast_.terms[observer].span);
    if (!level)
      compilation.fail({});
    made.coalition.push_back(level);
  }
  for (const auto &[local, value] : indices)
    compilation.frame().scope[local] = {{value}, Content::Bound};
  for (const ast::Expr expr : allow.values) {
    compilation.assembler.temporaries = 0;
    Operand &value = made.values.emplace_back(steps_.evaluator.evaluate(expr));
    if (const RegisterId packed = value.isData() ? ownRegister(value.sort) : RegisterId()) {
      compilation.pack(value, packed);
      value.location = packed;
    }
  }
  return made;
}

void PolicyCode::addRounds(const ast::Allow &allow, Indices &indices, std::vector<Grant> &grants) {
  constexpr uint64_t costOfRound = 100;
  compilation.budget.spend(costOfRound + indices.size());
  const Compilation::Nesting nesting(compilation);
  // The first index is `depth`.
  if (indices.size() > allow.rounds.size())
    return grants.push_back(grant(allow, indices));
  const ast::Over &over = allow.rounds[indices.size() - 1];
  for (const Value &member : constants_.members(over, indices, true)) {
    indices.emplace_back(over.variable.id, member);
    if (!compilation.fault)
      addRounds(allow, indices, grants);
    indices.pop_back();
  }
}

std::vector<Grant> PolicyCode::compile(const ast::Allow &allow) {
  // Outside any condition, so that each later read finds them.
  for (const ast::Expr expr : allow.values)
    for (const ast::Operation &each : ast_.operations.slice(expr))
      if (each.word.id && !compilation.fault)
        gatherInputs(each.word);
  std::vector<Grant> grants;
  Indices indices{{ast::LocalId(ast_.policy.locals.last - 1), {{}, int64_t(depth_)}}};
  addRounds(allow, indices, grants);
  return grants;
}

} // namespace sintegrity
