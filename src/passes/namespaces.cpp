#include "namespaces.h"

#include "sintegrity/support/text.h"

namespace sintegrity::lowering {

template <class Key, class Entry>
void Namespaces::defineAll(Table<Key, Entry> &table, Scope<Key> &scope, std::string_view kind) {
  scope.extend(program_.names.size());
  for (const Key id : table.ids()) {
    if (table[id].faulty)
      syntaxFaulty.insert(&table[id]);
    Key &first = scope[table[id].name];
    if (!first || table[first].faulty)
      first = id;
    else
      within(table[id], [&] { duplicate(table[id], table[first].span, kind); });
  }
}

Namespaces::Namespaces(Unit &unit)
    : unit(unit), diagnostics(unit.diagnostics), program_(unit.ast), seen_(program_.names.size()) {
  for (const Name name : program_.doubtful)
    doubtful_.insert(unprimed(name));
  if (!unit.strict)
    members = {program_.names.find("false"), program_.names.find("true")};
  // `syntaxFaulty` points into the table, which must not move when the bare theory joins it.
  program_.theories.reserve(program_.theories.size() + 1);
  defineAll(program_.theories, theories, "theory");
  defineAll(program_.typeDefs, types, "type");
  defineAll(program_.procs, procs, "process");
  defineAll(program_.functions, functions, "function");
  defineAll(program_.constants, constants, "constant");
  for (const ast::TypeDef &definition : program_.typeDefs)
    for (const ast::Tag &member : program_.tags.slice(definition.members)) {
      members.insert(member.name);
      if (const ast::ConstantId id = constants[member.name])
        within(program_.constants[id],
               [&] { duplicate(program_.constants[id], member.span, "name"); });
    }
  for (const ast::Constant &constant : program_.constants) {
    members.insert(constant.name);
    program_.constantNamed[constant.name] = constants[constant.name];
  }
}

void Namespaces::defineLevels() { defineAll(program_.levels, levels, "level"); }

void Namespaces::duplicate(const Word &second, Span first, std::string_view kind) {
  if (Diagnostic *error =
          report(code::duplicateDefinition, second.span, kind, program_.spell(second)))
    error->note(first, "the first is here").help("rename or remove one of the two");
}

/// A pasted curly quote cuts `X'` to `X`, so doubt about one covers the other.
std::string_view Namespaces::unprimed(Name name) const {
  const std::string_view spelling = program_.names[name];
  return spelling.substr(0, spelling.find_last_not_of('\'') + 1);
}

bool Namespaces::isDoubtful(Name name) const {
  return program_.cutShort || doubtful_.contains(unprimed(name));
}

void Namespaces::suggest(Diagnostic &error, const Word &word,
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

} // namespace sintegrity::lowering
