#include "encoder.h"

namespace sintegrity::infer {

std::array<uint32_t, 4> Rules::keyOf(const Program &program, const Origin &origin) {
  return {origin.kind, origin.action ? program.spanOf(origin.action).begin : 0,
          origin.callee ? program.procs[origin.callee].span.begin : 0, origin.slot};
}

bool Rules::includes(const Program &program, const Origin &origin) const {
  if (!origin.ofHeader() && !origin.raises() && origin.proc) {
    const ast::ProcId definition = program.originOf(origin.proc).definition;
    if (excused.contains(definition) ||
        (origin.kind == Origin::Send || origin.kind == Origin::Disclose
             ? !sends
             : excusedButSends.contains(definition)))
      return false;
  }
  return waived.empty() || !waived.contains(keyOf(program, origin));
}

bool World::hasSoundHeader(ProcId proc) const {
  const Proc &definition = program.procs[proc];
  return !definition.faulty && facts.logic->in(definition.theory.id) &&
         !facts.badHeaders.contains(proc);
}

Semilattice &World::semilattice(TheoryId theory) {
  return semilattices.try_emplace(theory, program, *facts.logic, theory, budget).first->second;
}

void encodeBody(World &world, const Rules &rules, ProcId proc, TheoryId theory, Problem &problem) {
  Encoder(world, rules, proc, theory, problem).body();
}

void encodeRoot(World &world, const Rules &rules, const Root &root, Problem &problem) {
  Encoder(world, rules, {}, root.theory, problem).root(root);
}

} // namespace sintegrity::infer
