#include "copies.h"

namespace sintegrity::infer {

void Copier::write(const Root &root, UseId solved) {
  const UseId use = search_[solved].callees.front();
  if (!program_.procs[root.proc].generic)
    linkCalls(use, root.proc);
  else if (const ProcId copy = copyOf(use); root.call)
    program_.main = relink(root.call, copy, {});
  for (; !unlinked_.empty(); unlinked_.pop_front())
    linkCalls(unlinked_.front(), copies_[unlinked_.front().index]);
}

/// Takes one value off the front of `bits`. Its atoms have no place in the text.
TermId Copier::term(TheoryId theory, std::string_view &bits) {
  Semilattice &semilattice = world_.semilattice(theory);
  const Bits value(bits.substr(0, semilattice.width()));
  bits.remove_prefix(value.size());
  TermId &id = terms_[theory][value];
  if (id)
    return id;
  const Security security = semilattice.termOf(value);
  const Atoms &atoms = world_.facts.logic->securities[security];
  const uint32_t first = program_.atoms.size();
  for (const VariableId variable : atoms.variables)
    program_.atoms.add({{program_.variables[variable].name}, {}, variable});
  if (atoms.level)
    program_.atoms.add({{program_.levels[atoms.level].name}, atoms.level, {}});
  return id = program_.terms.add({{}, program_.atoms.since(first)});
}

ProcId Copier::copyOf(UseId id) {
  ProcId &known = copies_[id.index];
  if (known)
    return known;
  const Use &use = search_[id];
  const Proc &generic = program_.procs[use.proc];
  if (!copiedOnce_.insert(use.proc).second &&
      (copiedSteps_ += generic.actions.size() + generic.slots()) > limits::copiedSteps) {
    unlinked_.clear();
    throw PastLimit{fmt::format("{} copied steps", limits::copiedSteps), {}};
  }
  Proc copy = generic;
  copy.generic = false;
  copy.origin = use.proc;
  copy.theory.id = use.theory;
  copy.theory.name = program_.theories[use.theory].name;
  std::string_view bits = *use.header;
  for (size_t i = 0; i < world_.variablesOf(use.proc).size(); ++i)
    copy.instance.push_back(term(use.theory, bits));
  for (size_t slot = 0; slot < copy.slots(); ++slot) {
    Label &label = slot < copy.parameters.size() ? copy.parameters[slot].label : copy.start;
    label.confidentiality = term(use.theory, bits);
    label.integrity = term(use.theory, bits);
  }
  copyBody(generic, copy);
  typing_.typed.add(true);
  unlinked_.push_back(id);
  return known = program_.procs.add(std::move(copy));
}

void Copier::copyBody(const Proc &from, Proc &to) {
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
    rebind(action.channel.id);
    rebind(action.other.id);
    if (action.call) {
      action.call = program_.calls.add(program_.calls[action.call]);
      for (Ref<ChannelId> &argument : program_.calls[action.call].arguments)
        rebind(argument.id);
    }
    const IdRange<BranchId> branches = action.branches;
    action.branches = program_.branches.extend(branches.size());
    for (size_t i = 0; i < branches.size(); ++i) {
      Branch &branch = program_.branches[action.branches[i]] = program_.branches[branches[i]];
      branch.actions = {branch.actions.first + shift, branch.actions.last + shift};
    }
    typing_.verdict.add(typing_.verdict[id]);
    typing_.type.add(typing_.type[id]);
  }
}

CallId Copier::relink(CallId written, ProcId callee, std::vector<TermId> terms) {
  Call call = program_.calls[written];
  call.callee.id = callee;
  call.terms = std::move(terms);
  call.bracketed = true;
  call.origin = written;
  return program_.calls.add(std::move(call));
}

void Copier::linkCalls(UseId id, ProcId proc) {
  const Use &use = search_[id];
  std::string_view bits = use.terms;
  for (size_t i = 0; i < use.callees.size(); ++i) {
    const Site &site = use.problem->sites[i];
    std::vector<TermId> terms;
    while (!site.entered && terms.size() < world_.variablesOf(site.callee).size())
      terms.push_back(term(use.theory, bits));
    const ProcId callee = site.entered ? copyOf(use.callees[i]) : site.callee;
    const size_t position = program_.procs[use.proc].actions.position(site.action);
    Action &action = program_.actions[program_.procs[proc].actions[position]];
    if (proc != use.proc || program_.isOpen(program_.calls[action.call]))
      action.call = relink(action.call, callee, std::move(terms));
  }
}

} // namespace sintegrity::infer
