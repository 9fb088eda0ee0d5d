#include "occurrences.h"

#include <algorithm>

namespace sintegrity::ide {
namespace {

class Collector {
public:
  explicit Collector(const Unit &unit) : unit_(unit), program_(unit.program) {}

  std::vector<Occurrence> collect() {
    define(Symbol::Level, program_.levels);
    define(Symbol::Theory, program_.theories);
    define(Symbol::Type, program_.typeDefs);
    for (const ProcId id : program_.writtenProcs)
      add(program_.procs[id], Symbol::Process, program_.procs, id);
    for (const Level &level : program_.levels)
      for (const Ref<LevelId> &ancestor : level.ancestors)
        add(ancestor, Symbol::Level, program_.levels, ancestor.id);
    for (const Theory &theory : program_.theories)
      for (const VariableId id : theory.variables)
        add(program_.variables[id], Symbol::Variable, program_.variables, id, theory.span.begin);
    for (const Atom &atom : program_.atoms) {
      add(atom, Symbol::Level, program_.levels, atom.level);
      add(atom, Symbol::Variable, program_.variables, atom.variable);
    }
    for (const Type &type : program_.types)
      add(type.definition, Symbol::Type, program_.typeDefs, type.definition.id);
    for (const Option &option : program_.options)
      found_.push_back({option, {Symbol::Label, option.name.index}, option.span});
    if (program_.main)
      callee(program_.main);
    for (const Proc &proc : program_.procs)
      if (!proc.origin)
        body(proc, proc.actions);
    // What expansion never reached is still in the text. The first of two at one place counts.
    for (const ProcId id : program_.writtenProcs)
      if (program_.procs[id].sugared)
        body(program_.procs[id], program_.procs[id].written);
    mergeBinders();
    sort();
    return std::move(found_);
  }

private:
  template <class Key, class Value>
  void add(const Word &word, Symbol::Kind kind, const Table<Key, Value> &table, Key id,
           uint32_t scope = 0) {
    if (id && !word.span.empty())
      found_.push_back({word, {kind, id.index}, table[id].span, scope});
  }

  template <class Key, class Value> void define(Symbol::Kind kind, const Table<Key, Value> &table) {
    for (const Key id : table.ids())
      add(table[id], kind, table, id);
  }

  void label(const Word &word, ActionId action) {
    Span definition = word.span;
    if (const TypeId type = unit_.facts.typing ? unit_.facts.typing->type[action] : TypeId())
      for (const OptionId option : unit_.facts.types->shape(type).options)
        if (program_.options[option].name == word.name)
          definition = program_.options[option].span;
    if (unit_.source.text(word.span) != "_")
      found_.push_back({word, {Symbol::Label, word.name.index}, definition});
  }

  void callee(CallId call) {
    const Ref<ProcId> &callee = program_.asWritten(call).callee;
    add(callee, Symbol::Process, program_.procs, callee.id);
  }

  Span firstBinder(Span place) {
    for (auto next = binders_.find(place.begin); next != binders_.end();
         next = binders_.find(place.begin))
      place = next->second;
    return place;
  }

  /// What follows a case may use a name that several branches bind. Those are then one symbol.
  void unite(Span a, Span b) {
    const Span first = firstBinder(a);
    const Span second = firstBinder(b);
    if (first.begin != second.begin)
      binders_[std::max(first.begin, second.begin)] = first.begin < second.begin ? first : second;
  }

  void mergeBinders() {
    for (Occurrence &occurrence : found_)
      if (occurrence.symbol.kind == Symbol::Channel)
        occurrence.symbol.id = firstBinder(occurrence.definition).begin;
  }

  void body(const Proc &proc, IdRange<ActionId> actions) {
    const bool isFallback = proc.sugared && actions.first == proc.written.first;
    const auto channel = [&](const Word &word, ChannelId id) {
      add(word, Symbol::Channel, program_.channels, id, proc.extent.begin);
      if (id && !(isFallback && binders_.contains(word.span.begin)))
        unite(word.span, program_.channels[id].span);
    };
    add(proc.theory, Symbol::Theory, program_.theories, proc.theory.id);
    for (const Parameter &parameter : proc.parameters)
      channel(program_.channels[parameter.channel], parameter.channel);
    for (const ActionId id : actions) {
      const Action &action = program_.actions[id];
      if (program_.isRegrade(action)) {
        const auto &arguments = program_.asWritten(action.call).arguments;
        for (size_t i = 0; i < arguments.size(); ++i)
          unite(program_.channels[arguments[i].id].span,
                program_.channels[program_.callee(action).used()[i].channel].span);
        continue;
      }
      if (action.tail && action.kind == Action::Forward &&
          program_.isRegrade(program_.actions[action.previous]))
        continue;
      channel(action.channel, action.channel.id);
      if (!action.tail)
        channel(action.other, action.other.id);
      if (action.call) {
        callee(action.call);
        for (const Ref<ChannelId> &argument : program_.calls[action.call].arguments)
          channel(argument, argument.id);
      }
      if (action.kind == Action::Select)
        label(action.tag, id);
      for (const BranchId branch : action.branches)
        label(program_.branches[branch], id);
    }
  }

  void sort() {
    const auto offset = [](const Occurrence &occurrence) { return occurrence.span.begin; };
    std::ranges::stable_sort(found_, {}, offset);
    found_.erase(std::unique(found_.begin(), found_.end(),
                             [&](const auto &a, const auto &b) { return offset(a) == offset(b); }),
                 found_.end());
  }

  const Unit &unit_;
  const Program &program_;
  std::vector<Occurrence> found_;
  /// By offset, from a use or a binder towards the first binder that it shares a use with.
  std::map<uint32_t, Span> binders_;
};

} // namespace

std::vector<Occurrence> occurrencesIn(const Unit &unit) { return Collector(unit).collect(); }

const Occurrence *occurrenceAt(const std::vector<Occurrence> &occurrences, uint32_t offset) {
  const auto after =
      std::partition_point(occurrences.begin(), occurrences.end(),
                           [&](const Occurrence &o) { return o.span.begin <= offset; });
  return after != occurrences.begin() && after[-1].span.touches(offset) ? &after[-1] : nullptr;
}

const Proc *procAt(const Program &program, uint32_t offset) {
  const auto after =
      std::partition_point(program.procs.begin(), program.procs.begin() + program.writtenProcs.last,
                           [&](const Proc &proc) { return proc.extent.begin <= offset; });
  // A syntax error cuts an extent short, so a faulty process reaches to the next.
  return after != program.procs.begin() && (after[-1].faulty || after[-1].extent.touches(offset))
             ? &after[-1]
             : nullptr;
}

} // namespace sintegrity::ide
