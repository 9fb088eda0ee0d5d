// Lowers parse trees to the AST. Of a tree with a syntax error, it keeps the parts that are whole.
#include "characters.h"
#include "lowering.h"
#include "parser.h"
#include "reader.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity {
namespace {

using antlr4::ParserRuleContext;

void addAtoms(const Lowering &lowering, const Grammar::TermContext &tree) {
  for (const Grammar::AtomContext *atom : tree.atoms) {
    if (atom->inner)
      addAtoms(lowering, *atom->inner);
    else
      lowering.atom(atom->start, atom->index);
  }
}

class Builder final : public TreeConsumer, Lowering {
public:
  explicit Builder(const Lowering &lowering) : Lowering(lowering) {}

  bool take(ParserRuleContext &tree, bool faulty) override {
    extent_ = spanOf(&tree);
    faulty_ = faulty;
    switch (tree.getRuleIndex()) {
    case Grammar::RuleConstDef: constant(static_cast<Grammar::ConstDefContext &>(tree)); break;
    case Grammar::RulePolicy:
      if (!faulty)
        lowerPolicy(*this, static_cast<Grammar::PolicyContext &>(tree));
      break;
    case Grammar::RuleLevelDef: return level(static_cast<Grammar::LevelDefContext &>(tree));
    case Grammar::RuleTheoryDef: theory(static_cast<Grammar::TheoryDefContext &>(tree)); break;
    case Grammar::RuleTypesHead:
      if (program.theories.size() == 0)
        shorthand(extent_, "no theory comes before this");
      break;
    case Grammar::RuleTypeDef: typeDef(static_cast<Grammar::TypeDefContext &>(tree)); break;
    case Grammar::RuleProcDef: proc(static_cast<Grammar::ProcDefContext &>(tree)); break;
    case Grammar::RuleExecDef:
      if (!faulty)
        exec(*static_cast<Grammar::ExecDefContext &>(tree).target);
      break;
    default: break;
    }
    return true;
  }

  void doubt(Span name) override { program.doubtful.push_back(word(name).name); }

private:
  Definition define(const Word &name) {
    if (faulty_)
      program.doubtful.push_back(name.name);
    return {name, extent_, faulty_};
  }

  void constant(const Grammar::ConstDefContext &tree) {
    if (!whole(tree.id))
      return;
    shorthand(spanOf(tree.id), "this is a constant");
    const uint32_t types = program.types.size();
    const ast::Expr value = faulty_ ? ast::Expr() : expr(*tree.value);
    program.constants.add({define(word(tree.id)), value, program.types.since(types)});
  }

  void ancestors(const Grammar::LevelDefContext &tree, Level &level) {
    const uint32_t types = program.types.size();
    ast::LevelFamily family{LevelId(program.levels.size()),
                            tree.family ? over(*tree.family) : ast::Over()};
    for (const Grammar::LevelContext *ancestor : tree.ancestors) {
      level.ancestors.push_back({word(spanOf(ancestor->id)), {}});
      family.indices.push_back(ancestor->index ? expr(*ancestor->index) : ast::Expr());
    }
    family.types = program.types.since(types);
    lastComma(tree.comma);
    if (tree.family)
      shorthand(level.span, "this is a family");
    if (tree.family || !std::ranges::all_of(family.indices, &ast::Expr::empty))
      program.levelFamilies.push_back(std::move(family));
  }

  bool level(const Grammar::LevelDefContext &tree) {
    Level level{define(word(spanOf(tree.id))), {}};
    if (!faulty_)
      ancestors(tree, level);
    const bool tooMany = program.levels.size() == limits::levels;
    if (tooMany)
      diagnostics.report(code::limitExceeded, level.span, fmt::format("{} levels", limits::levels));
    level.faulty |= tooMany;
    program.levels.add(std::move(level));
    return !tooMany;
  }

  void relations(const Grammar::RelationContext &tree, std::vector<Relation> &relations) {
    TermId left = term(*tree.terms[0]);
    for (size_t i = 0; i < tree.signs.size(); ++i) {
      const TermId right = term(*tree.terms[i + 1]);
      const Span span{program.terms[left].span.begin, program.terms[right].span.end};
      relations.push_back({span, left, right});
      if (tree.signs[i]->getType() == Grammar::EQUAL)
        relations.push_back({span, right, left});
      left = right;
    }
  }

  void theory(const Grammar::TheoryDefContext &tree) {
    if (!whole(tree.id))
      return;
    Theory theory{define(word(tree.id)), {}, {}};
    const uint32_t first = program.variables.size();
    for (const Grammar::NameContext *variable : tree.variables)
      if (whole(variable))
        program.variables.add({word(variable)});
    lastComma(tree.comma);
    theory.variables = program.variables.since(first);
    if (!faulty_) {
      for (const Grammar::RelationContext *relation : tree.relations)
        relations(*relation, theory.relations);
      theory.needsSeparator = !tree.last && !tree.relations.empty();
      theory.relationsEnd = theory.needsSeparator
                                ? spanOf(tree.relations.back()).end
                                : spanOf(tree.last ? tree.last : tree.opening).end;
    }
    program.theories.add(std::move(theory));
  }

  IdRange<ast::TypeParameterId> typeParameters(const Grammar::TypeParametersContext *tree) {
    const uint32_t first = program.typeParameters.size();
    if (whole(tree)) {
      shorthand(spanOf(tree), "these are type parameters");
      for (const Grammar::NameContext *name : tree->names)
        program.typeParameters.add({word(name)});
    }
    return program.typeParameters.since(first);
  }

  void members(const Grammar::TypeDefContext &tree, ast::TypeDef &definition) {
    shorthand(definition.span, "this is an enum");
    definition.kind = tree.low ? ast::TypeDef::Range : ast::TypeDef::Listed;
    const uint32_t first = program.tags.size();
    if (tree.low && !faulty_)
      definition.body = range(*tree.low, *tree.high);
    for (const Grammar::NameContext *member : tree.members)
      if (whole(member))
        program.tags.add({word(member)});
    definition.members = program.tags.since(first);
  }

  void typeDef(const Grammar::TypeDefContext &tree) {
    if (tree.constant)
      return constant(*tree.constant);
    if (!whole(tree.id))
      return;
    ast::TypeDef definition{define(word(tree.id))};
    const size_t errors = diagnostics.errorCount();
    definition.parameters = typeParameters(tree.generics);
    const uint32_t first = program.types.size();
    if (tree.start->getType() == Grammar::DATA) {
      shorthand(definition.span, "this is a data type");
      definition.kind = ast::TypeDef::Data;
    }
    if (tree.start->getType() == Grammar::ENUM)
      members(tree, definition);
    else if (!faulty_ && tree.holds)
      definition.body = dataType(*tree.holds);
    else if (!faulty_)
      definition.body = type(*tree.body);
    definition.types = program.types.since(first);
    definition.faulty |= diagnostics.errorCount() > errors;
    program.typeDefs.add(definition);
  }

  /// One that is left out would stand after `before`.
  Label label(const Grammar::LabelContext *tree, Span before, std::string_view leftOut) {
    if (!tree) {
      shorthand(before, leftOut);
      return {{before.end, before.end}};
    }
    lastComma(tree->comma);
    const TermId confidentiality = term(*tree->confidentiality);
    return {spanOf(tree), confidentiality,
            tree->integrity ? term(*tree->integrity) : confidentiality};
  }

  void binding(const Grammar::BindingContext &tree, bool isCell, bool isProvided) {
    const bool isFamily = tree.family && !isCell && !isProvided;
    if (tree.family && !isFamily)
      diagnostics.report(code::syntaxError, spanOf(tree.family), "':'", "a family")
          .help("only the channels after 'using' come in families");
    if (isCell)
      shorthand(spanOf(tree.id), "this is a cell");
    program.bindings.add(
        {word(tree.id), type(*tree.protocol),
         label(tree.security, spanOf(&tree), "the label of this channel is left out"), isCell,
         isFamily ? over(*tree.family) : ast::Over()});
    if (tree.family)
      shorthand(spanOf(tree.id), "this is a family");
  }

  /// `lower` gives it the top level.
  void hiddenProvided(ast::Proc &proc) {
    shorthand(proc.span, "'provide' is left out");
    proc.providesNothing = true;
    const Span nowhere{proc.span.end, proc.span.end};
    program.bindings.add(
        {{program.names.intern("_"), nowhere}, program.types.add({.span = nowhere}), {nowhere}});
  }

  void header(const Grammar::HeaderContext &tree, ast::Proc &proc) {
    if (tree.theory)
      proc.theory = ref<TheoryId>(tree.theory);
    else
      shorthand(proc.span, "the theory of this process is left out");
    lastComma(tree.comma);
    if (!tree.uses && tree.provided)
      shorthand({proc.span.begin, spanOf(tree.provided).end}, "'using ()' is left out");
    const uint32_t first = program.bindings.size();
    tree.provided ? binding(*tree.provided, false, true) : hiddenProvided(proc);
    auto cell = tree.cells.begin();
    for (const Grammar::BindingContext *used : tree.used) {
      const bool isCell = cell != tree.cells.end() && spanOf(*cell).begin < spanOf(used).begin;
      binding(*used, isCell, false);
      cell += isCell ? 1 : 0;
    }
    proc.bindings = program.bindings.since(first);
    proc.start = label(tree.running, spanOf(tree.stop), "'at' is left out after this");
  }

  void exec(const Grammar::InstanceContext &tree) {
    program.main = call(tree);
    if (!std::exchange(program.calls[program.main].bracketed, true))
      shorthand(spanOf(&tree), "the '[]' of 'exec' is left out");
  }

  void proc(const Grammar::ProcDefContext &tree) {
    if (tree.constant)
      return constant(*tree.constant);
    if (!whole(tree.id))
      return;
    ast::Proc proc{define(word(tree.id))};
    proc.parameters = typeParameters(tree.generics);
    const uint32_t terms = program.terms.size();
    const uint32_t types = program.types.size();
    const uint32_t loops = program.loops.size();
    const uint32_t compounds = program.compounds.size();
    const size_t errors = diagnostics.errorCount();
    proc.isFunction = tree.start->getType() == Grammar::FN;
    if (proc.isFunction && !faulty_) {
      shorthand(proc.span, "this is a function");
      lowerFunction(*this, tree, proc);
    } else if (whole(tree.head) && (tree.head->provided || tree.body)) {
      header(*tree.head, proc);
      lowerBody(*this, tree.body, proc);
    }
    proc.terms = program.terms.since(terms);
    proc.types = program.types.since(types);
    proc.loops = program.loops.since(loops);
    proc.compounds = program.compounds.since(compounds);
    proc.faulty |= diagnostics.errorCount() > errors;
    if (proc.isFunction)
      program.functions.add(proc);
    else
      program.procs.add(proc);
  }

  Span extent_;
  bool faulty_ = false;
};

} // namespace

void Lowering::atom(const antlr4::Token *first, const Grammar::ExprContext *index) const {
  const AtomId id = program.atoms.add({word(spanOf(first)), {}, {}});
  if (index)
    program.levelIndices[id] = formula(*index);
}

TermId Lowering::term(const Grammar::TermContext &tree) const {
  const uint32_t first = program.atoms.size();
  addAtoms(*this, tree);
  return program.terms.add({spanOf(&tree), program.atoms.since(first)});
}

ast::CallId Lowering::call(const Grammar::InstanceContext &tree) const {
  ast::Call call{ref<ast::ProcId>(tree.id), spanOf(&tree), typeArguments(tree.given)};
  const uint32_t first = program.terms.size();
  for (const Grammar::TermContext *argument : tree.terms)
    term(*argument);
  call.terms = program.terms.since(first);
  lastComma(tree.comma);
  call.bracketed = tree.opening != nullptr;
  return program.calls.add(call);
}

void parse(const Source &source, Diagnostics &diagnostics, ast::Program &program) {
  warnOfBidiControls(source, diagnostics);
  Builder builder({source, program, diagnostics});
  program.cutShort = !readTrees(source, diagnostics, builder, false);
  std::ranges::sort(program.formulas, {},
                    [&](ast::Expr each) { return program.spanOf(each).begin; });
}

ast::Expr parseExpression(const std::string &text, Span place, ast::Program &program) {
  const Source source("", text);
  TokenWindow tokens(source.text());
  Parser parser(tokens, false);
  Diagnostics diagnostics;
  const uint32_t types = program.types.size();
  const uint32_t compounds = program.compounds.size();
  ast::Expr made;
  try {
    if (const Grammar::LoneExprContext *tree = parser.loneExpr(); whole(tree))
      made = Lowering{source, program, diagnostics}.expr(*tree->value);
  } catch (const NestedTooDeeply &) {
    return {};
  }
  for (const ast::OperationId id : made)
    program.operations[id].word.span = place;
  for (const ast::TypeId id : program.types.since(types))
    program.types[id].span = program.types[id].definition.span = place;
  for (const ast::CompoundId id : program.compounds.since(compounds))
    program.compounds[id].function.span = program.compounds[id].variable.span = place;
  return diagnostics.errorCount() == 0 ? made : ast::Expr();
}

} // namespace sintegrity
