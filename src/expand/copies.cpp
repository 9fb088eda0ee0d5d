// Writes inferred labels into the program: a copy of a generic process for each labelling.
#include "sintegrity/expand/expand.h"

namespace sintegrity::expand {
namespace {

class Copier {
public:
  Copier(Program &program, Facts &facts)
      : program_(program), securities_(facts.logic->securities) {}

  void apply(const Solution &solution) {
    for (const Labelling &labelling : solution.labellings)
      procs_.add(program_.procs[labelling.proc].generic ? copyOf(labelling) : labelling.proc);
    for (const LabellingId id : solution.labellings.ids())
      fillCalls(solution.labellings[id], procs_[id]);
    if (solution.main) {
      program_.main = program_.calls.add(program_.calls[program_.expansions.exec]);
      fill(program_.calls[program_.main], {solution.main, {}});
    }
    securities_.addTerms();
  }

private:
  /// A term for an inferred level. Its atoms have no span.
  TermId termFor(Security security) {
    TermId &id = terms_[security];
    if (id)
      return id;
    const Atoms &atoms = securities_[security];
    const uint32_t first = program_.atoms.size();
    for (const VariableId variable : atoms.variables)
      program_.atoms.add({{program_.variables[variable].name}, {}, variable});
    if (atoms.level)
      program_.atoms.add({{program_.levels[atoms.level].name}, atoms.level, {}});
    return id = program_.terms.add({{}, program_.atoms.since(first)});
  }

  IdRange<TermId> termsFor(const std::vector<Security> &securities) {
    const IdRange<TermId> terms = program_.terms.extend(securities.size());
    for (size_t i = 0; i < securities.size(); ++i) {
      const TermId made = termFor(securities[i]);
      program_.terms[terms[i]] = program_.terms[made];
    }
    return terms;
  }

  ProcId copyOf(const Labelling &labelling) {
    const Proc &generic = program_.procs[labelling.proc];
    assert(labelling.labels.size() == generic.slots());
    Proc copy = generic;
    copy.generic = false;
    copy.theory.id = labelling.theory;
    copy.theory.name = program_.theories[labelling.theory].name;
    ProcOrigin origin = program_.originOf(generic);
    origin.generic = labelling.proc;
    origin.terms = termsFor(labelling.terms);

    for (size_t slot = 0; slot < copy.slots(); ++slot) {
      Label &label = copy.label(slot);
      label.confidentiality = termFor(labelling.labels[slot].confidentiality);
      label.integrity = termFor(labelling.labels[slot].integrity);
    }
    copyBody(generic, copy);
    return program_.add(std::move(copy), origin);
  }

  void copyBody(const Proc &from, Proc &to) {
    to.channels = program_.channels.extend(from.channels.size());
    to.actions = program_.actions.extend(from.actions.size());
    const auto rebind = [&](ChannelId &channel) {
      channel = channel ? to.channels[from.channels.position(channel)] : channel;
    };
    const uint32_t shift = to.actions.first - from.actions.first;
    for (Parameter &parameter : to.parameters)
      rebind(parameter.channel);
    for (size_t i = 0; i < from.channels.size(); ++i)
      rebind((program_.channels[to.channels[i]] = program_.channels[from.channels[i]]).shadowed);
    for (const ActionId id : from.actions) {
      Action &action = program_.actions[ActionId(id.index + shift)] = program_.actions[id];
      action.previous.index += action.previous ? shift : 0;
      rebind(action.channel);
      rebind(action.given);
      rebind(action.bound);
      if (action.call) {
        Call &call = program_.calls[action.call = program_.calls.add(program_.calls[action.call])];
        // Its terms are those of the generic process's theory, until it is filled in.
        call.open = true;
        const uint32_t first = program_.arguments.size();
        for (const ArgumentId argument : call.arguments)
          rebind(program_.arguments[program_.arguments.add(program_.arguments[argument])].id);
        call.arguments = program_.arguments.since(first);
      }
      const IdRange<BranchId> branches = action.branches;
      action.branches = program_.branches.extend(branches.size());
      for (size_t i = 0; i < branches.size(); ++i) {
        Branch &branch = program_.branches[action.branches[i]] = program_.branches[branches[i]];
        branch.actions = {branch.actions.first + shift, branch.actions.last + shift};
      }
      program_.origins.ofAction.add(program_.origins.ofAction[id]);
    }
  }

  void fill(Call &call, const Target &target) {
    call.open = false;
    call.bracketed = true;
    call.terms = target.copy ? IdRange<TermId>() : termsFor(target.terms);
    if (target.copy)
      call.callee.id = procs_[target.copy];
  }

  void fillCalls(const Labelling &labelling, ProcId proc) {
    for (const auto &[action, target] : labelling.calls) {
      const size_t position = program_.procs[labelling.proc].actions.position(action);
      const ActionId own = program_.procs[proc].actions[position];
      if (Call &call = program_.calls[program_.actions[own].call]; call.open)
        fill(call, target);
    }
  }

  Program &program_;
  Securities &securities_;
  Table<LabellingId, ProcId> procs_;
  std::map<Security, TermId> terms_;
};

} // namespace

void applySolution(Program &program, Facts &facts, const Solution &solution) {
  Copier(program, facts).apply(solution);
}

} // namespace sintegrity::expand
