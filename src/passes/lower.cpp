// The `lower` pass: links each name to its definition or binding, so that no later pass compares
// names. A definition with an error is marked faulty.
#include "passes.h"
#include "sintegrity/support/text.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace sintegrity {
namespace {

/// What each name means in one namespace.
template <class Key> using Scope = Table<Name, Key>;

class Resolver {
public:
  explicit Resolver(Unit &unit)
      : program_(unit.program), diagnostics_(unit.diagnostics), size_(program_.names.size()),
        levels_(size_), theories_(size_), types_(size_), procs_(size_), channels_(size_),
        tags_(size_) {
    for (const Name name : program_.doubtful)
      doubtful_.insert(unprimed(name));
  }

  void run() {
    defineAll(program_.levels, levels_, "level");
    defineAll(program_.theories, theories_, "theory");
    defineAll(program_.typeDefs, types_, "type");
    defineAll(program_.procs, procs_, "process");
    if (!program_.shorthands.empty())
      program_.bare = program_.theories.add({{{program_.names.intern("∅")}}});
    for (Level &level : program_.levels)
      within(level, [&] {
        for (Ref<LevelId> &ancestor : level.ancestors)
          ancestor.id = find(ancestor, levels_, program_.levels, code::unknownLevel);
      });
    for (const TheoryId id : program_.theories.ids())
      within(program_.theories[id], [&] { theory(id); });
    for (TypeDef &definition : program_.typeDefs)
      within(definition, [&] { types(definition.types); });
    for (Proc &proc : program_.procs)
      if (proc.hasHeader())
        within(proc, [&] { theoryOf(proc); });
    for (Proc &proc : program_.procs)
      if (proc.hasHeader())
        within(proc, [&] { process(proc); });
    Definition exec;
    if (program_.main)
      within(exec, [&] { main(program_.calls[program_.main]); });
  }

private:
  template <class Work> void within(Definition &definition, const Work &work) {
    current_ = &definition;
    muted_ = definition.faulty && syntaxFaulty_.contains(&definition);
    work();
  }

  /// Null where the error would be a cascade, or has been reported.
  template <class... Arguments>
  Diagnostic *report(const Code &code, Span span, const Arguments &...arguments) {
    current_->faulty = true;
    return muted_ ? nullptr : diagnostics_.reportOnce(current_->extent, code, span, arguments...);
  }

  void duplicate(const Word &second, Span first, std::string_view kind) {
    if (Diagnostic *error =
            report(code::duplicateDefinition, second.span, kind, program_.spell(second)))
      error->note(first, "the first is here").help("rename or remove one of the two");
  }

  template <class Key, class Value>
  void defineAll(Table<Key, Value> &table, Scope<Key> &scope, std::string_view kind) {
    for (const Key id : table.ids()) {
      if (table[id].faulty)
        syntaxFaulty_.insert(&table[id]);
      Key &first = scope[table[id].name];
      if (!first || table[first].faulty)
        first = id;
      else
        within(table[id], [&] { duplicate(table[id], table[first].span, kind); });
    }
  }

  /// A pasted curly quote cuts `X'` to `X`, so doubt about one covers the other.
  std::string_view unprimed(Name name) const {
    const std::string_view spelling = program_.names[name];
    return spelling.substr(0, spelling.find_last_not_of('\'') + 1);
  }

  template <class Key, class Value>
  Key find(const Word &word, const Scope<Key> &scope, const Table<Key, Value> &table,
           const Code &unknown) {
    if (const Key id = scope[word.name])
      return id;
    if (program_.cutShort || doubtful_.contains(unprimed(word.name)))
      current_->faulty = true;
    else if (Diagnostic *error = report(unknown, word.span, program_.spell(word)))
      suggest(*error, word, table, table.ids());
    return {};
  }

  template <class Key, class Value>
  void suggest(Diagnostic &error, const Word &word, const Table<Key, Value> &table,
               IdRange<Key> candidates) const {
    Speller speller(program_.spell(word));
    std::vector<std::string> names;
    if (!diagnostics_.affordsSpelling(candidates.size()))
      candidates = {};
    for (const Key id : candidates) {
      if constexpr (std::is_same_v<Value, TypeDef>) // A type that is just its own name is none.
        if (table[id].body && program_.types[table[id].body].definition.span == word.span)
          continue;
      speller.consider(program_.spell(table[id]));
      if (candidates.size() <= 12)
        names.push_back(quote(program_.spell(table[id])));
    }
    error.respell(speller.nearest())
        .help(names.empty() ? "define it, or use one that is defined"
                            : "define it, or use " + prose(names, "or"));
  }

  bool isLevel(const Atom &atom) const { return program_.spell(atom).starts_with('#'); }

  /// Variables of all theories share a table, so each theory looks up its own.
  VariableId variableOf(TheoryId theory, Name name) const {
    const auto found = variablesOfTheory_.find(pairKey(theory, name));
    return found == variablesOfTheory_.end() ? VariableId() : found->second;
  }

  void term(TermId term, TheoryId theory) {
    for (const AtomId id : program_.terms[term].atoms) {
      Atom &atom = program_.atoms[id];
      if (isLevel(atom))
        atom.level = find(atom, levels_, program_.levels, code::unknownLevel);
      else if (theory && !(atom.variable = variableOf(theory, atom.name)))
        unknownVariable(atom, program_.theories[theory]);
    }
  }

  void unknownVariable(const Atom &atom, const Theory &theory) {
    if (syntaxFaulty_.contains(&theory))
      return;
    Diagnostic *error = report(code::unknownVariable, atom.span, program_.spell(atom));
    if (!error)
      return;
    const bool bare = theory.span.empty();
    if (!bare)
      error->note(theory.span, fmt::format("the variables here are those of the theory '{}'",
                                           program_.spell(theory)));
    if (suggestLevel(*error, atom))
      return;
    if (bare)
      error->help("this process names no theory, so it has no variables; leave the label out to "
                  "have it inferred");
    else
      suggest(*error, atom, program_.variables, theory.variables);
  }

  bool suggestLevel(Diagnostic &error, const Atom &atom) const {
    const Name level = program_.names.find("#" + program_.spell(atom));
    if (!level || !levels_[level])
      return false;
    error.help("a level starts with '#'").respell({program_.names[level]});
    return true;
  }

  void theory(TheoryId id) {
    const Theory &theory = program_.theories[id];
    for (const VariableId variable : theory.variables) {
      const Word &word = program_.variables[variable];
      const auto [first, fresh] = variablesOfTheory_.emplace(pairKey(id, word.name), variable);
      if (!fresh)
        duplicate(word, program_.variables[first->second].span, "variable");
    }
    if (theory.relations.empty())
      return;
    const TermId last = std::max(theory.relations.back().lower, theory.relations.back().upper);
    for (TermId next = theory.relations.front().lower; next <= last; next = next.next())
      term(next, id);
  }

  template <class Key, class Value>
  void distinct(const Table<Key, Value> &table, IdRange<Key> ids, std::string_view kind) {
    for (const Key id : ids)
      if (const Word *first = std::exchange(tags_[table[id].name], &table[id]))
        duplicate(table[id], first->span, kind);
    for (const Key id : ids)
      tags_[table[id].name] = nullptr;
  }

  void types(IdRange<TypeId> ids) {
    for (const TypeId id : ids) {
      Type &type = program_.types[id];
      if (type.kind == Type::Named)
        type.definition.id = find(type.definition, types_, program_.typeDefs, code::unknownType);
      distinct(program_.options, type.options, "label");
    }
  }

  void theoryOf(Proc &proc) {
    proc.theory.id = proc.theory.name
                         ? find(proc.theory, theories_, program_.theories, code::unknownTheory)
                         : program_.bare;
  }

  void process(const Proc &proc) {
    for (const TermId id : proc.terms)
      term(id, proc.theory.id);
    types(proc.types);
    for (const Parameter &parameter : proc.parameters)
      if (const ChannelId first = bind(parameter.channel))
        duplicate(program_.channels[parameter.channel], program_.channels[first].span, "channel");
    body(proc, proc.actions[0]);
    unbind(0);
  }

  /// Gives the binding that this one hides.
  ChannelId bind(ChannelId id) {
    bound_.push_back(id);
    Channel &channel = program_.channels[id];
    return channel.shadowed = std::exchange(channels_[channel.name], id);
  }

  void unbind(size_t count) {
    for (; bound_.size() > count; bound_.pop_back())
      channels_[program_.channels[bound_.back()].name] = program_.channels[bound_.back()].shadowed;
  }

  /// What a tail call names is for `session` to judge.
  void use(Ref<ChannelId> &channel, bool endsTailCall = false) {
    if (!channel.name || channel.id || (channel.id = channels_[channel.name]) || endsTailCall)
      return;
    Diagnostic *error = report(code::unknownChannel, channel.span, program_.spell(channel));
    if (!error)
      return;
    Speller speller(program_.spell(channel));
    // The latest first, as an earlier one is more likely to be gone.
    if (diagnostics_.affordsSpelling(bound_.size()))
      for (auto id = bound_.rbegin(); id != bound_.rend(); ++id)
        speller.consider(program_.spell(*id));
    error->respell(speller.nearest());
    error->help("a channel comes from the header, or from a 'receive' or a call earlier on the "
                "same path");
  }

  void step(const Proc &proc, Action &action) {
    use(action.channel, action.tail);
    use(action.other);
    if (action.call) {
      Call &call = program_.calls[action.call];
      for (Ref<ChannelId> &argument : call.arguments)
        use(argument);
      link(call, &proc);
    }
    if (action.binds() && !action.tail)
      bind(action.other.id);
  }

  /// What follows a case sees the channels of each branch that goes on. Whether any does.
  bool branches(const Proc &proc, const Action &action) {
    distinct(program_.branches, action.branches, "branch");
    const size_t outer = bound_.size();
    std::vector<ChannelId> lasting;
    bool goesOn = false;
    ActionId last;
    for (const BranchId branch : action.branches) {
      const ActionId first = program_.branches[branch].actions[0];
      if (std::exchange(last, first) != first && body(proc, first)) {
        goesOn = true;
        lasting.insert(lasting.end(), bound_.begin() + std::ptrdiff_t(outer), bound_.end());
      }
      unbind(outer);
    }
    for (const ChannelId channel : lasting)
      bind(channel);
    return goesOn;
  }

  /// Leaves its channels bound. Whether it goes on after its last step.
  bool body(const Proc &proc, ActionId id) {
    while (true) {
      Action &action = program_.actions[id];
      if (action.kind == Action::Rejoin)
        return true;
      step(proc, action);
      const bool goesOn = action.kind == Action::Case && branches(proc, action);
      id = action.continues() ? id.next() : action.rest;
      if (!id)
        return goesOn;
    }
  }

  /// Links a call, or `exec` if there is no caller, but only to a callee whose header it fits.
  void link(Call &call, const Proc *caller) {
    const ProcId id = find(call.callee, procs_, program_.procs, code::unknownProcess);
    if (!id || !program_.procs[id].hasHeader())
      return;
    const Proc &callee = program_.procs[id];
    const bool termsFit = termsMatch(call, callee, caller);
    if (caller && call.arguments.size() != callee.used().size()) {
      if (Diagnostic *error =
              report(code::wrongChannelCount, call.span, program_.spell(callee),
                     counted(callee.used().size(), "channel"), call.arguments.size()))
        error->note(callee.span, "it is defined here")
            .help("pass one channel for each binding after 'using'");
    } else if (termsFit) {
      call.callee.id = id;
    }
  }

  bool termsMatch(const Call &call, const Proc &callee, const Proc *caller) {
    const TheoryId id = callee.theory.id;
    if (!id || syntaxFaulty_.contains(&program_.theories[id]) || (caller && !caller->theory.id))
      return true;
    const Theory &theory = program_.theories[id];
    if (!call.bracketed || call.terms.size() == theory.variables.size() ||
        (call.terms.empty() && caller && caller->theory.id == id))
      return true;
    if (Diagnostic *error = report(code::wrongTermCount, call.span, program_.spell(callee),
                                   counted(theory.variables.size(), "term"), call.terms.size()))
      explainTermCount(*error, callee, caller);
    return false;
  }

  void explainTermCount(Diagnostic &error, const Proc &callee, const Proc *caller) const {
    if (callee.theory.id == program_.bare) {
      error.note(callee.span, "it names no theory").help("leave the terms out");
      return;
    }
    const Theory &theory = program_.theories[callee.theory.id];
    error.note(theory.span, fmt::format("its theory '{}' is defined here", program_.spell(theory)))
        .help(caller ? "give a term for each variable, or leave the brackets out to have them "
                       "inferred; '[]' stands for the variables only within one theory"
                     : "give a level for each variable");
  }

  void interface(const Proc &proc) {
    for (const Parameter &parameter : proc.parameters)
      if (!parameter.label)
        if (const Word &channel = program_.channels[parameter.channel];
            Diagnostic *error =
                report(code::unlabelledInterface, channel.span, program_.spell(channel)))
          error->note(current_->extent, "'exec' starts this process")
              .help("these labels are the policy, and are never guessed: say who may see the "
                    "channel, with a level in brackets after its type");
  }

  void main(Call &call) {
    current_->extent = call.span;
    for (const TermId id : call.terms) {
      term(id, {});
      for (const AtomId atom : program_.terms[id].atoms)
        if (const Atom &variable = program_.atoms[atom]; !isLevel(variable))
          if (Diagnostic *error =
                  report(code::variableInExec, variable.span, program_.spell(variable)))
            suggestLevel(error->help("no theory is in force here, so name a level"), variable);
    }
    link(call, nullptr);
    if (call.callee.id && !syntaxFaulty_.contains(&program_.mainProc()))
      interface(program_.mainProc());
  }

  Program &program_;
  Diagnostics &diagnostics_;
  size_t size_;
  Scope<LevelId> levels_;
  Scope<TheoryId> theories_;
  Scope<TypeDefId> types_;
  Scope<ProcId> procs_;
  Scope<ChannelId> channels_;
  Scope<const Word *> tags_;
  std::unordered_map<uint64_t, VariableId> variablesOfTheory_;
  std::vector<ChannelId> bound_;
  std::unordered_set<std::string_view> doubtful_;
  std::unordered_set<const Definition *> syntaxFaulty_;
  Definition *current_ = nullptr;
  bool muted_ = false;
};

} // namespace

void passes::lower(Unit &unit) { Resolver(unit).run(); }

} // namespace sintegrity
