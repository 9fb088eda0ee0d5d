#pragma once

#include "model.h"
#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// Reads a full program of the checker's back into the model. Each level, variable and label has
/// its number in its name.
class Reader {
public:
  Reader(const Unit &unit, std::vector<unsigned> levels)
      : program_(unit.program), types_(*unit.facts.types), levels_(std::move(levels)) {}

  model::Program read() const {
    model::Program result{levels_};
    for (const TypeId id : program_.types.ids())
      result.types.push_back(type(types_.shape(id)));
    for (const TheoryId id : program_.theories.ids())
      result.theories.push_back(theory(id));
    for (const Proc &proc : program_.procs) {
      model::Proc &read = result.procs.emplace_back(
          model::Proc{proc.theory.id.index, {}, label(proc.start), action(proc.actions[0])});
      for (const Parameter &parameter : proc.parameters)
        read.header.push_back(
            {int(parameter.channel.index), parameter.type.index, label(parameter.label)});
    }
    // The model starts its first process, so that is one more with the same header and body.
    result.procs.insert(result.procs.begin(),
                        result.procs[program_.calls[program_.main].callee.id.index]);
    result.execTerms = terms(program_.calls[program_.main].terms);
    return result;
  }

  model::Theory theory(TheoryId id) const {
    model::Theory result{program_.theories[id].variables.size(), {}};
    for (const Relation &relation : program_.theories[id].relations)
      result.relations.emplace_back(term(relation.lower), term(relation.upper));
    return result;
  }

  model::Term term(TermId id) const {
    model::Term value = 0;
    for (const AtomId atom : program_.terms[id].atoms)
      value |= (program_.atoms[atom].level ? model::level
                                           : model::variable)(number(program_.atoms[atom]));
    return value;
  }

  std::vector<model::Term> terms(IdRange<TermId> ids) const {
    std::vector<model::Term> values(ids.size());
    std::transform(ids.begin(), ids.end(), values.begin(), [&](TermId id) { return term(id); });
    return values;
  }

private:
  size_t number(const Word &word) const {
    const std::string &name = program_.spell(word);
    return std::stoul(name.substr(name.find_first_of("0123456789")));
  }
  model::Label label(const Label &label) const {
    return {term(label.confidentiality), term(label.integrity)};
  }

  model::Type type(const Type &shape) const {
    model::Type result{model::Type::Kind(shape.kind), std::vector<size_t>(shape.options.size())};
    for (const Option &option : program_.options.slice(shape.options))
      result.parts[number(option)] = option.next.index;
    if (shape.carriesChannel())
      result.parts = {shape.payload.index, shape.next.index};
    return result;
  }

  model::Action action(ActionId id) const {
    using Kind = model::Action::Kind;
    static const std::map<Action::Kind, Kind> kinds = {
        {Action::Select, Kind::Select},   {Action::Case, Kind::Case},
        {Action::Send, Kind::Send},       {Action::Receive, Kind::Receive},
        {Action::Wait, Kind::Wait},       {Action::Close, Kind::Close},
        {Action::Forward, Kind::Forward}, {Action::Spawn, Kind::Spawn},
        {Action::Regrade, Kind::Spawn}};
    const Action &from = program_.actions[id];
    model::Action to{kinds.at(from.kind), int(from.channel.index),
                     int((from.given ? from.given : from.bound).index),
                     from.tag ? number(program_.writtenTag(from)) : 0};
    if (from.call) {
      const Call &call = program_.calls[from.call];
      to.callee = call.callee.id.index + 1;
      to.terms = terms(call.terms);
      for (const Ref<ChannelId> &argument : program_.argumentsOf(call))
        to.arguments.push_back(int(argument.id.index));
    }
    if (from.continues())
      to.next.push_back(action(id.next()));
    to.next.resize(to.next.size() + from.branches.size());
    for (const BranchId branch : from.branches)
      to.next[number(program_.branches[branch])] = action(program_.branches[branch].actions[0]);
    return to;
  }

  const Program &program_;
  const TypeGraph &types_;
  std::vector<unsigned> levels_;
};

} // namespace sintegrity
