// Lowers the lines of a release policy.
#include "lowering.h"

namespace sintegrity {
namespace {

ast::Allow allowOf(const Lowering &lowering, const Grammar::PolicyContext &tree) {
  ast::Program &program = lowering.program;
  ast::Allow allow{{lowering.word(&tree), spanOf(&tree)}};
  const uint32_t terms = program.terms.size();
  const uint32_t types = program.types.size();
  for (const Grammar::LevelContext *level : tree.observers) {
    lowering.atom(level->id, level->index);
    program.terms.add({spanOf(level), program.atoms.since(program.atoms.size() - 1)});
  }
  allow.observers = program.terms.since(terms);
  for (const Grammar::OverContext *round : tree.rounds)
    allow.rounds.push_back(lowering.over(*round));
  if (tree.values.size() > 1 || lowering.source.text(spanOf(tree.values[0])) != "nothing")
    for (const Grammar::ExprContext *value : tree.values)
      allow.values.push_back(lowering.expr(*value));
  allow.types = program.types.since(types);
  return allow;
}

} // namespace

void lowerPolicy(const Lowering &lowering, const Grammar::PolicyContext &tree) {
  ast::Program &program = lowering.program;
  ast::ReleasePolicy &policy = program.policy;
  lowering.shorthand(spanOf(tree.start), "this is a policy");
  policy.extent = {policy.extent.empty() ? spanOf(&tree).begin : policy.extent.begin,
                   spanOf(&tree).end};
  if (!tree.observers.empty())
    policy.allows.push_back(allowOf(lowering, tree));
  for (const Grammar::NameContext *channel : tree.channels)
    policy.noise.push_back(lowering.ref<ast::LocalId>(channel));
  if (tree.bound) {
    const uint32_t types = program.types.size();
    const ast::Expr value = lowering.expr(*tree.bound);
    policy.depths.push_back(
        {{lowering.word(&tree), spanOf(&tree)}, value, program.types.since(types)});
  }
}

} // namespace sintegrity
