// The `lower` pass: links each name to its definition or binding, so that no later pass compares
// names. A definition with an error is marked faulty.
#include "passes.h"
#include "resolver.h"
#include "sintegrity/expand/expand.h"

namespace sintegrity {
namespace {

using namespace lowering;

class Resolver {
public:
  explicit Resolver(Unit &unit) : program_(unit.ast), names_(unit) {}

  void run() {
    program_.bare = program_.theories.add({{{program_.names.intern("∅")}}});
    for (Level &level : program_.levels)
      names_.within(level, [&] {
        for (Ref<LevelId> &ancestor : level.ancestors)
          ancestor.id = names_.find(ancestor, names_.levels, program_.levels, code::unknownLevel);
      });
    for (const TheoryId id : program_.theories.ids())
      names_.within(program_.theories[id], [&] { terms_.theory(id); });
    for (ast::TypeDef &definition : program_.typeDefs)
      names_.within(definition, [&] { types_.typeDef(definition); });
    types_.findCircularData();
    for (ast::Proc &each : program_.functions)
      if (each.body)
        names_.within(each, [&] { bodies_.function(each); });
    calls_.findRecursion();
    for (ast::Proc &proc : program_.procs)
      if (proc.hasHeader())
        names_.within(proc, [&] { header(proc); });
    for (ast::Proc &proc : program_.procs)
      if (proc.hasHeader())
        names_.within(proc, [&] { bodies_.body(proc); });
    Definition exec;
    if (program_.main)
      names_.within(exec, [&] { calls_.main(program_.calls[program_.main]); });
  }

private:
  void header(ast::Proc &proc) {
    proc.theory.id = proc.theory.name ? names_.find(proc.theory, names_.theories, program_.theories,
                                                    code::unknownTheory)
                                      : program_.bare;
    for (const TermId id : proc.terms)
      terms_.term(id, proc.theory.id);
    types_.classifyLoops(proc);
    types_.types(proc.types, proc.parameters);
    proc.isTemplate =
        !proc.parameters.empty() ||
        std::ranges::any_of(program_.header(proc).subspan(1), [&](const ast::Binding &used) {
          return !used.isCell && program_.namesEnum(used.type);
        });
  }

  ast::Program &program_;
  Namespaces names_;
  TermResolver terms_{names_};
  TypeResolver types_{names_};
  CallResolver calls_{names_, terms_, types_};
  BodyResolver bodies_{names_, types_, calls_};
};

} // namespace

void passes::lower(Unit &unit) {
  // The full form has neither `bool` nor `int`.
  if (!unit.strict)
    addBuiltinTypes(unit.ast);
  Resolver(unit).run();
  expand::declare(unit.program);
}

} // namespace sintegrity
