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
    values();
    levels();
    for (const TheoryId id : program_.theories.ids())
      names_.within(program_.theories[id], [&] {
        bodies_.formulasIn(program_.theories[id].extent);
        terms_.theory(id);
      });
    for (ast::TypeDef &definition : program_.typeDefs)
      names_.within(definition, [&] { terms_.messageLevels(definition.types); });
    for (const auto stage : {&Resolver::header, &Resolver::body})
      for (ast::Proc &proc : program_.procs)
        if (proc.hasHeader())
          names_.within(proc, [&] { (this->*stage)(proc); });
    Definition definition;
    if (program_.main)
      names_.within(definition, [&] { exec(program_.calls[program_.main]); });
  }

private:
  /// The types, functions and constants, which may all use one another.
  void values() {
    for (ast::TypeDef &definition : program_.typeDefs)
      names_.within(definition, [&] {
        bodies_.formulasIn(definition.extent);
        types_.typeDef(definition);
      });
    types_.findCircularData();
    for (ast::Proc &each : program_.functions)
      if (each.body)
        names_.within(each, [&] { bodies_.function(each); });
    calls_.findRecursion();
    for (ast::Constant &each : program_.constants)
      names_.within(each, [&] {
        bodies_.formula(each.value);
        types_.types(each.types, {});
      });
    Constants &constants = names_.unit.constants;
    for (const ast::ConstantId id : program_.constants.ids())
      program_.constants[id].faulty |= !constants.constant(id);
    for (const ast::TypeDefId id : program_.typeDefs.ids())
      if (ast::TypeDef &definition = program_.typeDefs[id]; definition.isEnum())
        definition.faulty |= !constants.enumeration(id);
      else
        names_.within(definition, [&] { types_.bounds(definition.types); });
  }

  void levels() {
    for (ast::LevelFamily &family : program_.levelFamilies)
      names_.within(program_.levels[family.level], [&] {
        bodies_.within({&family.over, family.over.loop ? 1U : 0U}, [&] {
          for (const ast::Expr index : family.indices)
            bodies_.formula(index);
        });
        types_.types(family.types, {});
      });
    expandLevels(names_);
    names_.defineLevels();
    for (Level &level : program_.levels)
      names_.within(level, [&] {
        for (Ref<LevelId> &ancestor : level.ancestors)
          ancestor.id = names_.find(ancestor, names_.levels, program_.levels, code::unknownLevel);
      });
  }

  void body(ast::Proc &proc) {
    bodies_.body(proc);
    for (const TermId id : proc.terms)
      terms_.term(id, proc.theory.id);
    terms_.messageLevels(proc.types);
    types_.bounds(proc.types);
    if (!proc.providesNothing || program_.levels.size() == 0)
      return;
    // Ancestors come first, so the first level is the top.
    const AtomId top = program_.atoms.add({{program_.levels[LevelId(0)].name}, LevelId(0), {}});
    Label &label = program_.bindings[proc.bindings[0]].label;
    label.confidentiality = label.integrity =
        program_.terms.add({label.span, program_.atoms.since(top.index)});
  }

  void exec(ast::Call &call) {
    bodies_.formulasIn(call.span);
    calls_.main(call);
    if (!call.callee.id)
      return;
    bodies_.policy(program_.policy, program_.procs[call.callee.id]);
    for (ast::Allow &allow : program_.policy.allows)
      names_.within(allow, [&] {
        for (const TermId id : allow.observers)
          terms_.term(id, {});
      });
  }

  void header(ast::Proc &proc) {
    proc.theory.id = proc.theory.name ? names_.find(proc.theory, names_.theories, program_.theories,
                                                    code::unknownTheory)
                                      : program_.bare;
    types_.classifyLoops(proc);
    for (const Id<ast::Binding> id : proc.bindings) {
      ast::Binding &binding = program_.bindings[id];
      bodies_.within({&binding.family, binding.family.loop ? 1U : 0U}, [&] {
        bodies_.formulasIn({binding.span.end, binding.label.span.end});
      });
    }
    bodies_.formulasIn(proc.start.span);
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
  expand::declare(unit);
}

} // namespace sintegrity
