// The `lower` pass: links each name to its definition or binding, so that no later pass compares
// names. A definition with an error is marked faulty.
#include "passes.h"
#include "resolver.h"
#include "sintegrity/expand/expand.h"
#include "sintegrity/support/text.h"

namespace sintegrity {

Resolver::Resolver(Unit &unit) : unit_(unit), program_(unit.ast), diagnostics_(unit.diagnostics) {
  addBool();
  addInt();
  const size_t size = program_.names.size();
  levels_.extend(size);
  theories_.extend(size);
  types_.extend(size);
  typeParameters_.extend(size);
  procs_.extend(size);
  functions_.extend(size);
  locals_.extend(size);
  seen_.extend(size);
  binders_.extend(size);
  for (const Name name : program_.doubtful)
    doubtful_.insert(unprimed(name));
}

template <class Key, class Entry>
void Resolver::defineAll(Table<Key, Entry> &table, Scope<Key> &scope, std::string_view kind) {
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

void Resolver::run() {
  // `syntaxFaulty_` points into the table, which must not move when the bare theory joins it.
  program_.theories.reserve(program_.theories.size() + 1);
  defineAll(program_.levels, levels_, "level");
  defineAll(program_.theories, theories_, "theory");
  defineAll(program_.typeDefs, types_, "type");
  defineAll(program_.procs, procs_, "process");
  defineAll(program_.functions, functions_, "function");
  program_.bare = program_.theories.add({{{program_.names.intern("∅")}}});
  for (Level &level : program_.levels)
    within(level, [&] {
      for (Ref<LevelId> &ancestor : level.ancestors)
        ancestor.id = find(ancestor, levels_, program_.levels, code::unknownLevel);
    });
  for (const TheoryId id : program_.theories.ids())
    within(program_.theories[id], [&] { theory(id); });
  for (ast::TypeDef &definition : program_.typeDefs)
    within(definition, [&] { typeDef(definition); });
  findCircularData();
  for (ast::Proc &each : program_.functions)
    if (each.body)
      within(each, [&] { function(each); });
  findRecursion();
  for (ast::Proc &proc : program_.procs)
    if (proc.hasHeader())
      within(proc, [&] { header(proc); });
  for (ast::Proc &proc : program_.procs)
    if (proc.hasHeader())
      within(proc, [&] { body(proc); });
  Definition exec;
  if (program_.main)
    within(exec, [&] { main(program_.calls[program_.main]); });
}

void Resolver::duplicate(const Word &second, Span first, std::string_view kind) {
  if (Diagnostic *error =
          report(code::duplicateDefinition, second.span, kind, program_.spell(second)))
    error->note(first, "the first is here").help("rename or remove one of the two");
}

/// A pasted curly quote cuts `X'` to `X`, so doubt about one covers the other.
std::string_view Resolver::unprimed(Name name) const {
  const std::string_view spelling = program_.names[name];
  return spelling.substr(0, spelling.find_last_not_of('\'') + 1);
}

bool Resolver::isDoubtful(Name name) const {
  return program_.cutShort || doubtful_.contains(unprimed(name));
}

void Resolver::suggest(Diagnostic &error, const Word &word,
                       const std::vector<Name> &candidates) const {
  Speller speller(program_.spell(word));
  std::vector<std::string> names;
  for (const Name candidate : candidates) {
    speller.consider(program_.names[candidate]);
    if (candidates.size() <= 12)
      names.push_back(quote(program_.names[candidate]));
  }
  (error.code == &code::unknownProcess ? error.guess(speller.likeliest())
                                       : error.respell(speller.likeliest()))
      .help(names.empty() ? "define it, or use one that is defined"
                          : "define it, or use " + prose(names, "or"));
}

/// Variables of all theories share a table, so each theory looks up its own.
VariableId Resolver::variableOf(TheoryId theory, Name name) const {
  const auto found = variablesOfTheory_.find(pairKey(theory, name));
  return found == variablesOfTheory_.end() ? VariableId() : found->second;
}

void Resolver::term(TermId term, TheoryId theory) {
  for (const AtomId id : program_.terms[term].atoms) {
    Atom &atom = program_.atoms[id];
    if (isLevel(atom))
      atom.level = find(atom, levels_, program_.levels, code::unknownLevel);
    else if (theory && !(atom.variable = variableOf(theory, atom.name)))
      unknownVariable(atom, program_.theories[theory]);
  }
}

void Resolver::unknownVariable(const Atom &atom, const Theory &theory) {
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
    suggest(*error, atom, namesIn(program_.variables, theory.variables, atom));
}

bool Resolver::suggestLevel(Diagnostic &error, const Atom &atom) const {
  const Name level = program_.names.find("#" + program_.spell(atom));
  if (!level || !levels_[level])
    return false;
  error.help("a level starts with '#'").respell({program_.names[level]});
  return true;
}

void Resolver::theory(TheoryId id) {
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

void Resolver::header(ast::Proc &proc) {
  proc.theory.id = proc.theory.name
                       ? find(proc.theory, theories_, program_.theories, code::unknownTheory)
                       : program_.bare;
  for (const TermId id : proc.terms)
    term(id, proc.theory.id);
  classifyLoops(proc);
  types(proc.types, proc.parameters);
  proc.isTemplate =
      !proc.parameters.empty() ||
      std::ranges::any_of(program_.header(proc).subspan(1), [&](const ast::Binding &used) {
        return !used.isCell && program_.namesEnum(used.type);
      });
}

/// Links a call, or `exec` if there is no caller, but only to a callee whose header it fits.
void Resolver::link(ast::Call &call, const ast::Proc *caller) {
  const ast::ProcId id = find(call.callee, procs_, program_.procs, code::unknownProcess);
  if (!id || !program_.procs[id].hasHeader())
    return;
  const ast::Proc &callee = program_.procs[id];
  const bool typesFit =
      (!caller && !unit_.execValues && !callee.parameters.empty()) ||
      typesMatch({callee.name, call.span}, call.types.size(), callee.parameters, callee.span);
  const bool termsFit = termsMatch(call, callee, caller);
  if (const size_t used = callee.bindings.size() - 1; caller && call.arguments.size() != used) {
    const bool onlyChannels =
        !callee.isTemplate &&
        std::ranges::none_of(program_.header(callee), [&](const ast::Binding &each) {
          return each.isCell || program_.namesData(each.type);
        });
    if (Diagnostic *error =
            report(code::wrongChannelCount, call.span, program_.spell(callee),
                   counted(used, onlyChannels ? "channel" : "argument"), call.arguments.size()))
      error->note(callee.span, "it is defined here")
          .help(fmt::format("pass one {} for each binding after 'using'",
                            onlyChannels ? "channel" : "argument"));
  } else if (termsFit && typesFit) {
    call.callee.id = id;
  }
}

bool Resolver::termsMatch(const ast::Call &call, const ast::Proc &callee, const ast::Proc *caller) {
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

void Resolver::explainTermCount(Diagnostic &error, const ast::Proc &callee,
                                const ast::Proc *caller) const {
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

/// The process that `exec` starts must have no parameter, and a label for each channel.
void Resolver::interface(const ast::Call &exec) {
  const ast::Proc &proc = program_.procs[exec.callee.id];
  const auto refuse = [&](const Word &name, std::string_view kind) {
    if (Diagnostic *error = report(code::parameterInExec, name.span, program_.spell(proc), kind,
                                   program_.spell(name)))
      error->note(exec.span, "'exec' starts this process")
          .help("start a process that has only channels, and let it call this one");
  };
  if (!unit_.execValues && !proc.parameters.empty())
    return refuse(program_.typeParameters[proc.parameters[0]], "type parameter");
  for (const ast::Binding &binding : program_.header(proc)) {
    const bool isValue = &binding != &program_.header(proc).front() &&
                         (program_.namesEnum(binding.type) || program_.namesData(binding.type));
    if (!unit_.execValues && (binding.isCell || isValue))
      refuse(binding, program_.namesData(binding.type) ? "data parameter"
                      : binding.isCell                 ? "cell"
                                                       : "value parameter");
    else if (!binding.label &&
             !(unit_.execValues && unit_.execValues->contains(program_.spell(binding))))
      if (Diagnostic *error =
              report(code::unlabelledInterface, binding.span, program_.spell(binding)))
        error->note(exec.span, "'exec' starts this process")
            .help("these labels are the policy, and are never guessed: say who may see the "
                  "channel, with a level in brackets after its type");
  }
}

void Resolver::main(ast::Call &call) {
  current_->extent = call.span;
  for (const TermId id : call.terms) {
    term(id, {});
    for (const AtomId atom : program_.terms[id].atoms)
      if (const Atom &variable = program_.atoms[atom]; !isLevel(variable))
        if (Diagnostic *error =
                report(code::variableInExec, variable.span, program_.spell(variable)))
          suggestLevel(error->help("no theory is in force here, so name a level"), variable);
  }
  // The types of `exec` are the last in the text.
  uint32_t first = program_.types.size();
  while (first > 0 && call.span.contains(program_.types[ast::TypeId(first - 1)].span))
    --first;
  types(program_.types.since(first), {});
  link(call, nullptr);
  if (call.callee.id && !syntaxFaulty_.contains(&program_.procs[call.callee.id]))
    interface(call);
}

void passes::lower(Unit &unit) {
  Resolver(unit).run();
  expand::declare(unit.program);
}

} // namespace sintegrity
