#include "occurrences.h"

#include "binders.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>

namespace sintegrity::ide {
namespace {

class Collector {
public:
  explicit Collector(const Unit &unit) : unit_(unit), program_(unit.ast) {}

  std::vector<Occurrence> collect() {
    levels();
    define(Symbol::Constant, program_.constants);
    define(Symbol::Theory, program_.theories);
    define(Symbol::Type, program_.typeDefs);
    define(Symbol::Process, program_.procs);
    define(Symbol::Function, program_.functions);
    for (const ast::Compound &call : program_.compounds)
      add(call.function, Symbol::Function, program_.functions, call.function.id);

    for (const Theory &theory : program_.theories)
      for (const VariableId id : theory.variables)
        add(program_.variables[id], Symbol::Variable, program_.variables, id, theory.span.begin);
    for (const Atom &atom : program_.atoms)
      add(atom, Symbol::Variable, program_.variables, atom.variable);
    types();
    for (const ast::Call &call : program_.calls)
      add(call.callee, Symbol::Process, program_.procs, call.callee.id);
    findChoices();
    for (const ast::Proc &proc : program_.procs)
      body(proc);
    for (const ast::Proc &function : program_.functions)
      body(function);
    expressions();
    sort();
    return std::move(found_);
  }

private:
  template <class Key, class Value>
  void add(const Word &word, Symbol::Kind kind, const Table<Key, Value> &table, Key id,
           uint32_t scope = 0) {
    if (id && !word.span.empty() && !table[id].span.empty())
      found_.push_back({word, {kind, id.index}, table[id].span, scope});
  }

  template <class Key, class Value> void define(Symbol::Kind kind, const Table<Key, Value> &table) {
    for (const Key id : table.ids())
      add(table[id], kind, table, id);
  }

  void label(const Word &word, Span definition, uint32_t scope = 0) {
    if (!word.span.empty() && !isNumeral(program_.spell(word)))
      found_.push_back({word, {Symbol::Label, word.name.index}, definition, scope});
  }

  /// The members of a family are one symbol: that of the first.
  void levels() {
    std::map<std::string_view, LevelId> firsts;
    const auto familyOf = [&](const Word &word) {
      return std::string_view(program_.spell(word)).substr(0, program_.spell(word).find('['));
    };
    const auto use = [&](const Word &word) {
      if (const auto first = firsts.find(familyOf(word)); first != firsts.end())
        add({program_.names.find(familyOf(word)), word.span}, Symbol::Level, program_.levels,
            first->second);
    };
    for (const LevelId id : program_.levels.ids())
      firsts.try_emplace(familyOf(program_.levels[id]), id);
    for (const Level &level : program_.levels) {
      use(level);
      std::ranges::for_each(level.ancestors, use);
    }
    std::ranges::for_each(program_.atoms, use);
  }

  /// A variable that no body binds. In a policy, it may be a channel of the interface.
  void outerVariable(const Ref<ast::LocalId> &use) {
    if (!use.id || program_.locals[use.id].span.empty())
      return;
    const Span binder = program_.locals[use.id].span;
    if (program_.policy.locals.contains(use.id)) {
      found_.push_back({use,
                        {Symbol::Local, binder.begin},
                        binder,
                        program_.routineAt(binder.begin)->extent.begin});
    } else if (isName(program_.spell(use))) {
      found_.push_back({{use.name, binder}, {Symbol::Index, use.id.index}, binder, binder.begin});
      add(use, Symbol::Index, program_.locals, use.id, binder.begin);
    }
  }

  /// What `body` has not found: constants, fields, and all names outside a body.
  void expressions() {
    for (const ast::Operation &each : program_.operations) {
      const Ref<ast::LocalId> &word = each.word;
      if (each.kind == ast::Operation::Field || each.kind == ast::Operation::Key) {
        const Span name{word.span.end - uint32_t(program_.spell(word).size()), word.span.end};
        const auto field = std::ranges::find(program_.options, word.name, &ast::Option::name);
        label({word.name, name}, field == program_.options.end() ? name : field->span);
      } else if (each.kind == ast::Operation::Name && word.id) {
        outerVariable(word);
      } else if (const auto constant = program_.constantNamed.find(word.name);
                 constant != program_.constantNamed.end()) {
        add(word, Symbol::Constant, program_.constants, constant->second);
      } else if (members_.contains(word.name)) {
        label(word, memberOr(word));
      }
    }
    std::ranges::for_each(program_.policy.noise,
                          [&](const Ref<ast::LocalId> &each) { outerVariable(each); });
  }

  void types() {
    for (const ast::Type &type : program_.types) {
      add(type.definition, Symbol::Type, program_.typeDefs, type.definition.id);
      add(type.definition, Symbol::TypeParameter, program_.typeParameters, type.parameter);
    }
    const auto defineParameters = [&](const auto &definition) {
      for (const ast::TypeParameterId id : definition.parameters)
        add(program_.typeParameters[id], Symbol::TypeParameter, program_.typeParameters, id,
            definition.extent.begin);
    };
    std::ranges::for_each(program_.typeDefs, defineParameters);
    std::ranges::for_each(program_.procs, defineParameters);
    for (const ast::Option &option : program_.options)
      label(option, option.span);
    for (const ast::TypeDef &definition : program_.typeDefs)
      for (const ast::Tag &member :
           program_.tags.slice(definition.isEnum() ? definition.members : IdRange<ast::TagId>())) {
        label(member, member.span);
        members_.try_emplace(member.name, member.span);
      }
  }

  /// The type on which each step selects or branches, in some copy.
  void findChoices() {
    const Program &ir = unit_.program;
    const auto record = [&](ast::StepId step, ActionId action) {
      if (step && unit_.facts.typing->type[action])
        choices_.try_emplace(step, unit_.facts.typing->type[action]);
    };
    for (const ActionId id : ir.actions.ids())
      if (!ir.movesCell(ir.actions[id]))
        record(ir.originOf(ir.actions[id]).step, id);
    for (const auto &[step, action] : ir.origins.representatives)
      record(step, action);
  }

  Span memberOr(const Word &word) const {
    const auto member = members_.find(word.name);
    return member == members_.end() || member->second.empty() ? word.span : member->second;
  }

  Span definitionOf(const Word &word, ast::StepId step) const {
    const auto choice = choices_.find(step);
    if (choice == choices_.end())
      return word.span;
    const Type &shape = unit_.facts.types->shape(choice->second);
    if (shape.enumeration)
      return memberOr(word);
    const std::span<const Option> options = unit_.program.options.slice(shape.options);
    const auto option = std::ranges::find(options, word.name, &Option::name);
    return option == options.end() ? word.span : option->span;
  }

  void labelsOf(ast::StepId id, uint32_t scope) {
    const ast::Step &step = program_.steps[id];
    if (step.kind == ast::Step::Select)
      label(program_.tags[step.label], definitionOf(program_.tags[step.label], id));
    for (const ast::Block &block : program_.blocks.slice(step.blocks))
      for (const ast::Tag &tag :
           program_.tags.slice(block.isDefault ? IdRange<ast::TagId>() : block.tags))
        label(tag, definitionOf(tag, id));
    program_.forEachExpr(step, [&](ast::Expr expr) {
      for (const ast::Operation &operation : program_.operations.slice(expr))
        if (operation.kind == ast::Operation::Name && !operation.word.id &&
            members_.contains(operation.word.name))
          label(operation.word, memberOr(operation.word), scope);
    });
  }

  void body(const ast::Proc &proc) {
    add(proc.theory, Symbol::Theory, program_.theories, proc.theory.id);
    for (const LocalUse &use : localUsesIn(program_, proc))
      if (!use.span.empty() && isName(program_.spell(use)))
        found_.push_back({use, {Symbol::Local, use.group}, use.binder, proc.extent.begin});
    for (const ast::StepId id : program_.stepsOf(proc))
      labelsOf(id, proc.extent.begin);
  }

  void sort() {
    const auto offset = [](const Occurrence &occurrence) { return occurrence.span.begin; };
    std::ranges::stable_sort(found_, {}, offset);
    found_.erase(std::unique(found_.begin(), found_.end(),
                             [&](const auto &a, const auto &b) { return offset(a) == offset(b); }),
                 found_.end());
  }

  const Unit &unit_;
  const ast::Program &program_;
  std::vector<Occurrence> found_;
  std::map<Name, Span> members_;
  std::map<ast::StepId, TypeId> choices_;
};

} // namespace

std::vector<Occurrence> occurrencesIn(const Unit &unit) { return Collector(unit).collect(); }

const Occurrence *occurrenceAt(const std::vector<Occurrence> &occurrences, uint32_t offset) {
  const auto after =
      std::partition_point(occurrences.begin(), occurrences.end(),
                           [&](const Occurrence &o) { return o.span.begin <= offset; });
  return after != occurrences.begin() && after[-1].span.touches(offset) ? &after[-1] : nullptr;
}

} // namespace sintegrity::ide
