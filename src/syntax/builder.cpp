// Lowers parse trees to the IR. Of a tree with a syntax error, it keeps the parts that are whole.
#include "characters.h"
#include "reader.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity {
namespace {

using antlr4::ParserRuleContext;

class Builder final : public TreeConsumer {
public:
  Builder(const Source &source, Program &program, Diagnostics &diagnostics)
      : source_(source), program_(program), diagnostics_(diagnostics) {}

  bool take(ParserRuleContext &tree, bool faulty) override {
    extent_ = spanOf(&tree);
    faulty_ = faulty;
    switch (tree.getRuleIndex()) {
    case Grammar::RuleLevelDef: return level(static_cast<Grammar::LevelDefContext &>(tree));
    case Grammar::RuleTheoryDef: theory(static_cast<Grammar::TheoryDefContext &>(tree)); break;
    case Grammar::RuleTypeDef: typeDef(static_cast<Grammar::TypeDefContext &>(tree)); break;
    case Grammar::RuleProcDef: proc(static_cast<Grammar::ProcDefContext &>(tree)); break;
    case Grammar::RuleExecDef:
      if (!faulty)
        program_.main = call(*static_cast<Grammar::ExecDefContext &>(tree).target);
      break;
    default: break;
    }
    return true;
  }

  void doubt(Span name) override { program_.doubtful.push_back(word(name).name); }

private:
  Word word(Span span) { return {program_.names.intern(source_.text(span)), span}; }
  Word word(const ParserRuleContext *name) { return word(spanOf(name->start)); }
  template <class Key> Ref<Key> ref(const ParserRuleContext *name) { return {word(name), {}}; }

  Definition define(const Word &name) {
    if (faulty_)
      program_.doubtful.push_back(name.name);
    return {name, extent_, faulty_};
  }

  bool level(const Grammar::LevelDefContext &tree) {
    Level level{define(word(spanOf(tree.id))), {}};
    if (!faulty_)
      for (const antlr4::Token *ancestor : tree.ancestors)
        level.ancestors.push_back({word(spanOf(ancestor)), {}});
    const bool tooMany = program_.levels.size() == limits::levels;
    if (tooMany)
      diagnostics_.report(code::limitExceeded, level.span,
                          fmt::format("{} levels", limits::levels));
    level.faulty |= tooMany;
    program_.levels.add(std::move(level));
    return !tooMany;
  }

  void atoms(const Grammar::TermContext &tree) {
    for (const Grammar::AtomContext *atom : tree.atoms) {
      if (atom->inner)
        atoms(*atom->inner);
      else
        program_.atoms.add({word(atom), {}, {}});
    }
  }

  TermId term(const Grammar::TermContext &tree) {
    const uint32_t first = program_.atoms.size();
    atoms(tree);
    return program_.terms.add({spanOf(&tree), program_.atoms.since(first)});
  }

  void relations(const Grammar::RelationContext &tree, std::vector<Relation> &relations) {
    TermId left = term(*tree.terms[0]);
    for (size_t i = 0; i < tree.signs.size(); ++i) {
      const TermId right = term(*tree.terms[i + 1]);
      const Span span{program_.terms[left].span.begin, program_.terms[right].span.end};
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
    const uint32_t first = program_.variables.size();
    for (const Grammar::NameContext *variable : tree.variables)
      if (whole(variable))
        program_.variables.add({word(variable)});
    theory.variables = program_.variables.since(first);
    if (!faulty_) {
      for (const Grammar::RelationContext *relation : tree.relations)
        relations(*relation, theory.relations);
      theory.needsSeparator = !tree.last && !tree.relations.empty();
      theory.relationsEnd = theory.needsSeparator
                                ? spanOf(tree.relations.back()).end
                                : spanOf(tree.last ? tree.last : tree.opening).end;
    }
    program_.theories.add(std::move(theory));
  }

  TypeId simple(const Grammar::SimpleContext &tree) {
    if (tree.inner)
      return type(*tree.inner);
    Type simple;
    simple.span = spanOf(&tree);
    const size_t first = tree.start->getType();
    if (!tree.choices.empty()) {
      simple.kind = first == Grammar::PLUS ? Type::Plus : Type::With;
      simple.options = reserve(program_.options, tree.choices.size());
      for (size_t i = 0; i < tree.choices.size(); ++i) {
        const Option option{word(tree.choices[i]->id), type(*tree.choices[i]->next)};
        program_.options[simple.options[i]] = option;
      }
    } else if (first != Grammar::ONE && first != Grammar::UNIT) {
      simple.kind = Type::Named;
      simple.definition = ref<TypeDefId>(&tree);
    }
    return program_.types.add(simple);
  }

  TypeId type(const Grammar::TypeContext &tree) {
    TypeId next = simple(*tree.operands.back());
    for (size_t i = tree.signs.size(); i-- > 0;) {
      const Type::Kind kind =
          tree.signs[i]->getType() == Grammar::TENSOR ? Type::Tensor : Type::Lolli;
      const Span span{spanOf(tree.operands[i]).begin, spanOf(&tree).end};
      next = program_.types.add({kind, span, {}, {}, simple(*tree.operands[i]), next});
    }
    return next;
  }

  void typeDef(const Grammar::TypeDefContext &tree) {
    if (!whole(tree.id))
      return;
    const uint32_t first = program_.types.size();
    const TypeId body = faulty_ ? TypeId() : type(*tree.body);
    program_.typeDefs.add({define(word(tree.id)), body, program_.types.since(first)});
  }

  /// Consecutive entries, to be filled once their own children have been added.
  template <class Key, class Value>
  static IdRange<Key> reserve(Table<Key, Value> &table, size_t n) {
    const uint32_t first = table.size();
    while (n-- > 0)
      table.add({});
    return table.since(first);
  }

  Label label(const Grammar::LabelContext &tree) {
    const TermId confidentiality = term(*tree.confidentiality);
    return {spanOf(&tree), confidentiality,
            tree.integrity ? term(*tree.integrity) : confidentiality};
  }

  Ref<ChannelId> bind(const ParserRuleContext *name) {
    const Word bound = word(name);
    return {bound, program_.channels.add({bound, {}})};
  }

  Parameter parameter(const Grammar::BindingContext &tree) {
    return {bind(tree.id).id, type(*tree.protocol), label(*tree.security)};
  }

  CallId call(const Grammar::InstanceContext &tree) {
    Call call{ref<ProcId>(tree.id), spanOf(&tree), {}, {}};
    for (const Grammar::TermContext *argument : tree.terms)
      call.terms.push_back(term(*argument));
    return program_.calls.add(std::move(call));
  }

  Action spawn(const Grammar::SpawnContext &tree) {
    Action action{.kind = Action::Spawn, .span = spanOf(&tree)};
    action.other = bind(tree.bound);
    action.call = call(*tree.target);
    auto &arguments = program_.calls[action.call].arguments;
    arguments.reserve(tree.arguments.size());
    for (const Grammar::NameContext *argument : tree.arguments)
      arguments.push_back(ref<ChannelId>(argument));
    return action;
  }

  Action step(const Grammar::StepContext &tree) {
    if (tree.call)
      return spawn(*tree.call);
    Action action{.span = spanOf(&tree), .channel = ref<ChannelId>(tree.channel)};
    switch (tree.start->getType()) {
    case Grammar::SELECT:
      action.kind = Action::Select;
      action.tag = word(tree.chosen);
      break;
    case Grammar::SEND:
      action.kind = Action::Send;
      action.other = ref<ChannelId>(tree.other);
      break;
    case Grammar::WAIT: action.kind = Action::Wait; break;
    default: action.kind = Action::Receive; action.other = bind(tree.other);
    }
    return action;
  }

  ActionId append(Action action, ActionId previous) {
    action.previous = previous;
    return program_.actions.add(action);
  }

  void hole(uint32_t offset, ActionId previous) { append({.span = {offset, offset}}, previous); }

  void caseOf(const Grammar::EndingContext &tree, ActionId previous) {
    const size_t count = std::count_if(tree.branches.begin(), tree.branches.end(),
                                       [](const auto *branch) { return whole(branch->id); });
    const Action action{.kind = Action::Case,
                        .span = {spanOf(&tree).begin, spanOf(tree.channel).end},
                        .channel = ref<ChannelId>(tree.channel),
                        .branches = reserve(program_.branches, count)};
    const ActionId id = append(action, previous);
    for (size_t i = 0; i < count; ++i) {
      const uint32_t first = program_.actions.size();
      process(tree.branches[i]->body, id);
      program_.branches[action.branches[i]] = {word(tree.branches[i]->id), spanOf(tree.branches[i]),
                                               program_.actions.since(first)};
    }
  }

  void ending(const Grammar::EndingContext &tree, ActionId previous) {
    if (tree.inner)
      return process(tree.inner, previous);
    if (tree.start->getType() == Grammar::CASE && whole(tree.channel))
      return caseOf(tree, previous);
    if (!whole(&tree))
      return hole(spanOf(&tree).begin, previous);
    Action action{.kind = Action::Forward, .span = spanOf(&tree)};
    if (tree.call) {
      Action call = spawn(*tree.call);
      call.tail = action.tail = true;
      previous = append(call, previous);
      action.channel = ref<ChannelId>(tree.call->bound);
      action.other = call.other;
    } else {
      action.channel = ref<ChannelId>(tree.channel);
      if (tree.other)
        action.other = ref<ChannelId>(tree.other);
      else
        action.kind = Action::Close;
    }
    append(action, previous);
  }

  void process(const Grammar::ProcessContext *tree, ActionId previous) {
    if (!tree)
      return hole(extent_.end, previous);
    for (const Grammar::StepContext *next : tree->steps) {
      if (!whole(next))
        return hole(spanOf(next).begin, previous);
      previous = append(step(*next), previous);
    }
    if (tree->last)
      ending(*tree->last, previous);
    else
      hole(extent_.end, previous);
  }

  void proc(const Grammar::ProcDefContext &tree) {
    if (!whole(tree.id))
      return;
    Proc proc{define(word(tree.id))};
    const uint32_t terms = program_.terms.size();
    const uint32_t types = program_.types.size();
    const uint32_t channels = program_.channels.size();
    const uint32_t actions = program_.actions.size();
    if (whole(tree.head)) {
      proc.theory = ref<TheoryId>(tree.head->theory);
      proc.parameters.reserve(tree.head->used.size() + 1);
      proc.parameters.push_back(parameter(*tree.head->provided));
      for (const Grammar::BindingContext *binding : tree.head->used)
        proc.parameters.push_back(parameter(*binding));
      proc.start = label(*tree.head->running);
      process(tree.body, {});
    }
    proc.terms = program_.terms.since(terms);
    proc.types = program_.types.since(types);
    proc.channels = program_.channels.since(channels);
    proc.actions = program_.actions.since(actions);
    program_.procs.add(std::move(proc));
  }

  const Source &source_;
  Program &program_;
  Diagnostics &diagnostics_;
  Span extent_;
  bool faulty_ = false;
};

} // namespace

Program parse(const Source &source, Diagnostics &diagnostics) {
  warnOfBidiControls(source, diagnostics);
  Program program;
  Builder builder(source, program, diagnostics);
  program.cutShort = !readTrees(source, diagnostics, builder, false);
  return program;
}

} // namespace sintegrity
