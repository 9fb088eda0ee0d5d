#include "invocations.h"

#include <algorithm>
#include <utility>

namespace sintegrity {

LevelId levelOf(const Executable &code, TermId term, const Invocation &use) {
  const Program &program = code.program;
  const Theory &theory = program.theories[program.procs[use.proc].theory.id];
  LevelId sum;
  for (const Atom &atom : program.atoms.slice(program.terms[term].atoms)) {
    const LevelId level =
        atom.variable ? use.levels[theory.variables.position(atom.variable)] : atom.level;
    if (!level)
      return {};
    code.lattice.joinInto(sum, level);
  }
  return sum;
}

Levels Invocations::value(const Label &label, const Invocation &use) const {
  return label ? Levels{value(label.confidentiality, use), value(label.integrity, use)} : Levels();
}

/// Whether the levels so far keep to the theory, and give the labels that are asked for.
bool Invocations::mayHold(const Invocation &use) {
  const Proc &proc = program_.procs[use.proc];
  const std::vector<Relation> &relations = program_.theories[proc.theory.id].relations;
  work_ += 1 + relations.size() + use.labels.size();
  for (size_t i = 0; i < use.labels.size(); ++i)
    if (const Levels written = value(proc.parameters[i].label, use);
        written && use.labels[i] && written != use.labels[i])
      return false;
  return std::ranges::all_of(relations, [&](const Relation &relation) {
    const LevelId lower = value(relation.lower, use);
    const LevelId upper = value(relation.upper, use);
    return !lower || !upper || code_.lattice.below(lower, upper);
  });
}

/// Counts through the levels of each variable, lowest first, and backs up where they cannot hold.
template <class Visit> void Invocations::forEachChoice(Invocation use, const Visit &visit) {
  std::vector<LevelId> &levels = use.levels;
  levels.assign(program_.theories[program_.procs[use.proc].theory.id].variables.size(), {});
  for (size_t chosen = 0; complete();) {
    const bool holds = mayHold(use);
    if (holds && chosen < levels.size()) {
      levels[chosen++] = LevelId(program_.levels.size() - 1);
      continue;
    }
    if (holds)
      visit(use);
    for (; chosen > 0 && levels[chosen - 1] == Lattice::top(); --chosen)
      levels[chosen - 1] = {};
    if (chosen == 0)
      return;
    --levels[chosen - 1].index;
  }
}

/// A call as it was before inference filled it in.
Call Invocations::asWritten(const Action &spawn) const {
  Call call = program_.calls[spawn.call];
  call.callee.id = program_.original(call.callee.id);
  call.terms = {};
  call.bracketed = true;
  if (const ActionOrigin origin = program_.originOf(spawn); origin.role == ActionOrigin::Written) {
    const ast::Call &written = program_.ast.calls[program_.ast.steps[origin.step].call];
    call.bracketed = written.bracketed;
    call.terms = written.terms;
  }
  return call;
}

/// With no labels yet, and unknown levels if the call leaves its terms out.
Invocation Invocations::callee(const Call &call, const Invocation &caller) const {
  const Proc &proc = program_.procs[call.callee.id];
  Invocation use{call.callee.id, {}, {}};
  for (const TermId term : call.terms)
    use.levels.push_back(value(term, caller));
  if (call.terms.empty() && proc.theory.id == program_.procs[caller.proc].theory.id &&
      call.bracketed)
    use.levels = caller.levels;
  use.levels.resize(program_.theories[proc.theory.id].variables.size());
  return use;
}

/// A channel keeps its label for life, and shares it with those that it carries or is joined to.
Table<ChannelId, Levels> Invocations::forcedLabels(const Invocation &use) {
  const Proc &proc = program_.procs[use.proc];
  Table<ChannelId, Levels> labels(program_.channels.size());
  for (size_t i = 0; i < use.labels.size(); ++i)
    labels[proc.parameters[i].channel] = use.labels[i];
  bool changed = true;
  const auto force = [&](ChannelId channel, Levels label) {
    if (label && !labels[channel]) {
      labels[channel] = label;
      changed = true;
    }
  };
  while (std::exchange(changed, false) && complete()) {
    work_ += proc.actions.size() + labels.size() / 64;
    for (const ActionId id : proc.actions) {
      const Action &action = program_.actions[id];
      if (action.call) {
        const Call call = asWritten(action);
        const Proc &target = program_.procs[call.callee.id];
        const Invocation inner = callee(call, use);
        force(action.bound, value(target.provided().label, inner));
        for (size_t i = 0; i < call.arguments.size(); ++i)
          force(program_.argumentsOf(call)[i].id, value(target.used()[i].label, inner));
      } else if (const ChannelId other = action.given ? action.given : action.bound) {
        force(other, labels[action.channel]);
        force(action.channel, labels[other]);
      }
    }
  }
  return labels;
}

void Invocations::add(Invocation use) {
  const Proc &proc = program_.procs[use.proc];
  use.labels.resize(proc.parameters.size());
  std::vector<uint32_t> key{use.proc.index};
  for (const LevelId level : use.levels)
    key.push_back(level.index);
  for (size_t i = 0; i < use.labels.size(); ++i) {
    if (proc.parameters[i].label)
      use.labels[i] = value(proc.parameters[i].label, use);
    key.insert(key.end(), {use.labels[i].confidentiality.index, use.labels[i].integrity.index});
  }
  work_ += 64 + program_.levels.size() * use.labels.size();
  if (seen_.insert(std::move(key)).second)
    uses_.push_back(std::move(use));
}

void Invocations::followCalls() {
  for (; followed_ < uses_.size() && complete(); ++followed_) {
    const Invocation caller = uses_[followed_];
    const Table<ChannelId, Levels> labels = forcedLabels(caller);
    for (const ActionId id : program_.procs[caller.proc].actions) {
      const Action &action = program_.actions[id];
      if (!action.call || program_.movesCell(action) ||
          !wanted_[program_.originOf(program_.callee(action)).definition])
        continue;
      const Call call = asWritten(action);
      Invocation use = callee(call, caller);
      const bool levelsKnown = std::ranges::count(use.levels, LevelId()) == 0;
      if (levelsKnown && !mayHold(use))
        continue;
      use.labels.push_back(labels[action.bound]);
      for (const Ref<ChannelId> &argument : program_.argumentsOf(call))
        use.labels.push_back(labels[argument.id]);
      if (levelsKnown)
        add(std::move(use));
      else
        forEachChoice(std::move(use), [&](const Invocation &choice) { add(choice); });
    }
  }
}

void Invocations::addExec() {
  const Call &exec = program_.calls[program_.expansions.exec];
  if (Invocation use = callee(exec, {exec.callee.id, {}, {}}); mayHold(use))
    add(std::move(use));
  followCalls();
}

void Invocations::addEachChoice(ProcId proc) {
  forEachChoice({proc, {}, {}}, [&](const Invocation &choice) { add(choice); });
  followCalls();
}

} // namespace sintegrity
