// The `unfold` pass: each type definition must be contractive (Σ₂). Then equal types get one class.
#include "passes.h"

namespace sintegrity {

void passes::unfold(Unit &unit) {
  const Program &program = unit.program;
  for (const TypeDef &definition : program.typeDefs) {
    if (definition.faulty || program.types[definition.body].kind != Type::Named)
      continue;
    const Word &alias = program.types[definition.body].definition;
    unit.diagnostics
        .report(code::notContractive, alias.span, program.spell(definition), program.spell(alias))
        .label("says nothing of the first message")
        .help("a definition is not an alias: start it with '1', '+{', '&{', '*' or '-o'; two "
              "types with the same messages are equal anyway");
  }
  unit.facts.types.emplace(program);
}

} // namespace sintegrity
