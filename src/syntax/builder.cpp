// Lowers parse trees to the IR. Of a tree with a syntax error, it keeps the parts that are whole.
#include "characters.h"
#include "lowering.h"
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
      lowering.program.atoms.add({lowering.word(atom), {}, {}});
  }
}

class Builder final : public TreeConsumer, Lowering {
public:
  Builder(const Source &source, Program &program, Diagnostics &diagnostics)
      : Lowering{source, program}, diagnostics_(diagnostics) {}

  bool take(ParserRuleContext &tree, bool faulty) override {
    extent_ = spanOf(&tree);
    faulty_ = faulty;
    switch (tree.getRuleIndex()) {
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

  bool level(const Grammar::LevelDefContext &tree) {
    Level level{define(word(spanOf(tree.id))), {}};
    if (!faulty_)
      for (const antlr4::Token *ancestor : tree.ancestors)
        level.ancestors.push_back({word(spanOf(ancestor)), {}});
    const bool tooMany = program.levels.size() == limits::levels;
    if (tooMany)
      diagnostics_.report(code::limitExceeded, level.span,
                          fmt::format("{} levels", limits::levels));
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

  TypeId simple(const Grammar::SimpleContext &tree) {
    if (tree.inner)
      return type(*tree.inner);
    Type simple;
    simple.span = spanOf(&tree);
    const size_t first = tree.start->getType();
    if (!tree.choices.empty()) {
      simple.kind = first == Grammar::PLUS ? Type::Plus : Type::With;
      simple.options = program.options.extend(tree.choices.size());
      for (size_t i = 0; i < tree.choices.size(); ++i) {
        const Option option{word(tree.choices[i]->id), type(*tree.choices[i]->next)};
        program.options[simple.options[i]] = option;
      }
    } else if (first != Grammar::ONE && first != Grammar::UNIT) {
      simple.kind = Type::Named;
      simple.definition = ref<TypeDefId>(&tree);
    }
    return program.types.add(simple);
  }

  TypeId type(const Grammar::TypeContext &tree) {
    TypeId next = simple(*tree.operands.back());
    for (size_t i = tree.signs.size(); i-- > 0;) {
      const Type::Kind kind =
          tree.signs[i]->getType() == Grammar::TENSOR ? Type::Tensor : Type::Lolli;
      const Span span{spanOf(tree.operands[i]).begin, spanOf(&tree).end};
      next = program.types.add({kind, span, {}, {}, simple(*tree.operands[i]), next});
    }
    return next;
  }

  void typeDef(const Grammar::TypeDefContext &tree) {
    if (!whole(tree.id))
      return;
    const uint32_t first = program.types.size();
    const TypeId body = faulty_ ? TypeId() : type(*tree.body);
    program.typeDefs.add({define(word(tree.id)), body, program.types.since(first)});
  }

  /// One that is left out would stand after `before`.
  Label label(const Grammar::LabelContext *tree, Span before, std::string_view leftOut) {
    if (!tree) {
      shorthand(before, leftOut);
      return {{before.end, before.end}};
    }
    const TermId confidentiality = term(*tree->confidentiality);
    return {spanOf(tree), confidentiality,
            tree->integrity ? term(*tree->integrity) : confidentiality};
  }

  Parameter parameter(const Grammar::BindingContext &tree) {
    return {bind(tree.id).id, type(*tree.protocol),
            label(tree.security, spanOf(&tree), "the label of this channel is left out")};
  }

  void header(const Grammar::HeaderContext &tree, Proc &proc) {
    if (tree.theory)
      proc.theory = ref<TheoryId>(tree.theory);
    else
      shorthand(proc.span, "the theory of this process is left out");
    if (!tree.uses)
      shorthand({proc.span.begin, spanOf(tree.provided).end}, "'using ()' is left out");
    proc.parameters.reserve(tree.used.size() + 1);
    proc.parameters.push_back(parameter(*tree.provided));
    for (const Grammar::BindingContext *binding : tree.used)
      proc.parameters.push_back(parameter(*binding));
    proc.start = label(tree.running, spanOf(tree.stop), "'at' is left out after this");
    for (size_t slot = 0; slot < proc.slots(); ++slot)
      proc.generic |= !proc.label(slot);
  }

  void exec(const Grammar::InstanceContext &tree) {
    program.main = call(tree);
    if (!std::exchange(program.calls[program.main].bracketed, true))
      shorthand(spanOf(&tree), "the '[]' of 'exec' is left out");
  }

  void proc(const Grammar::ProcDefContext &tree) {
    if (!whole(tree.id))
      return;
    Proc proc{define(word(tree.id))};
    const uint32_t terms = program.terms.size();
    const uint32_t types = program.types.size();
    const uint32_t channels = program.channels.size();
    const uint32_t actions = program.actions.size();
    if (whole(tree.head)) {
      header(*tree.head, proc);
      lowerBody(*this, tree.body, proc);
    }
    proc.terms = program.terms.since(terms);
    proc.types = program.types.since(types);
    proc.channels = program.channels.since(channels);
    proc.written = proc.actions = program.actions.since(actions);
    program.procs.add(std::move(proc));
  }

  Diagnostics &diagnostics_;
  Span extent_;
  bool faulty_ = false;
};

} // namespace

TermId Lowering::term(const Grammar::TermContext &tree) const {
  const uint32_t first = program.atoms.size();
  addAtoms(*this, tree);
  return program.terms.add({spanOf(&tree), program.atoms.since(first)});
}

CallId Lowering::call(const Grammar::InstanceContext &tree) const {
  Call call{ref<ProcId>(tree.id), spanOf(&tree), {}, {}, tree.opening != nullptr};
  for (const Grammar::TermContext *argument : tree.terms)
    call.terms.push_back(term(*argument));
  return program.calls.add(std::move(call));
}

Program parse(const Source &source, Diagnostics &diagnostics) {
  warnOfBidiControls(source, diagnostics);
  Program program;
  Builder builder(source, program, diagnostics);
  program.cutShort = !readTrees(source, diagnostics, builder, false);
  program.writtenProcs = program.procs.ids();
  return program;
}

} // namespace sintegrity
