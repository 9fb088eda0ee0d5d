#include "sintegrity/infer/infer.h"

#include "blame.h"
#include "copies.h"

#include <algorithm>

namespace sintegrity::infer {
namespace {

/// Finds the processes from which inference starts.
class Roots {
public:
  explicit Roots(const World &world)
      : world_(world), program_(world.program), reached_(program_.procs.size()) {}

  std::vector<Root> find() {
    if (const ProcId main = program_.main ? program_.calls[program_.main].callee.id : ProcId();
        main && program_.procs[main].generic && isSound(program_.calls[program_.main]))
      add({main, program_.bare, program_.main});
    Table<ProcId, bool> called(program_.procs.size());
    for (const ProcId id : program_.procs.ids()) {
      bool open = false;
      forEachCall(id, [&](const Call &call) {
        open |= program_.isOpen(call);
        called[call.callee.id] = called[call.callee.id] || call.callee.id != id;
      });
      if (open && !program_.procs[id].generic)
        add({id, program_.procs[id].theory.id, {}});
    }
    // What nothing reaches must fit in the bare lattice. Its callees are reached through it.
    for (const bool evenIfCalled : {false, true})
      for (const ProcId id : program_.procs.ids())
        if (program_.procs[id].generic && !reached_[id] && (evenIfCalled || !called[id]))
          add({id, program_.bare, {}});
    return std::move(roots_);
  }

private:
  bool isSound(const Call &exec) const {
    const Proc &main = program_.procs[exec.callee.id];
    return std::ranges::all_of(
               exec.terms,
               [&](TermId term) { return bool(world_.facts.logic->securities.of(term)); }) &&
           std::ranges::all_of(main.parameters, [](const Parameter &p) { return bool(p.label); });
  }

  template <class Visit> void forEachCall(ProcId proc, const Visit &visit) const {
    if (world_.hasSoundBody(proc))
      for (const ActionId id : program_.procs[proc].actions)
        if (const CallId call = program_.actions[id].call)
          visit(program_.calls[call]);
  }

  void add(const Root &root) {
    if (!world_.hasSoundBody(root.proc))
      return;
    roots_.push_back(root);
    reached_[root.proc] = true;
    for (std::vector<ProcId> pending{root.proc}; !pending.empty();) {
      const ProcId next = pending.back();
      pending.pop_back();
      forEachCall(next, [&](const Call &call) {
        if (program_.procs[call.callee.id].generic && !reached_[call.callee.id]) {
          reached_[call.callee.id] = true;
          pending.push_back(call.callee.id);
        }
      });
    }
  }

  const World &world_;
  const Program &program_;
  Table<ProcId, bool> reached_;
  std::vector<Root> roots_;
};

/// Whether labels fit these rules.
bool writeUnder(const Rules &rules, World &world, const Root &root, Program &program,
                Facts &facts) {
  Search search(world, rules);
  const UseId use = search.solve(root);
  if (search[use].state == Use::Solved)
    Copier(program, *facts.typing, world, search).write(root, use);
  return search[use].state == Use::Solved;
}

} // namespace

Failures inferLabels(Program &program, Facts &facts, bool regrading, bool sketch) {
  const Budget budget(limits::inferenceSteps +
                      limits::inferenceStepsPerAction * program.actions.size());
  World world{program, facts, budget};
  Search search(world, {regrading});
  Copier copier(program, *facts.typing, world, search);
  Failures failures;
  std::vector<Root> failed;
  std::vector<std::pair<Root, UseId>> solved;
  std::set<TheoryId> tooLarge;
  const auto withinLimits = [&](const Root &root, const auto &work) {
    try {
      work();
      return true;
    } catch (const PastLimit &past) {
      failures.limits.push_back({past.limit, root.proc});
      return false;
    }
  };
  for (const Root &root : Roots(world).find()) {
    if (world.budget.left() == 0 || tooLarge.contains(root.theory))
      continue;
    if (!withinLimits(root, [&] {
          const UseId use = search.solve(root);
          search[use].state == Use::Solved ? solved.push_back({root, use}) : failed.push_back(root);
        }))
      tooLarge.insert(root.theory);
  }
  // Explanations have a budget of their own, so that a hard one is no limit for the program.
  failures.steps = budget.left() - std::exchange(world.budget, budget).left();
  Rules rules{regrading};
  for (size_t i = 0; i < failed.size() && failures.conflicts.size() <= limits::errors; ++i)
    for (Conflict &conflict : conflictsOf(world, rules, failed[i]))
      failures.conflicts.push_back(std::move(conflict));
  for (const auto &entry : solved)
    if (!withinLimits(entry.first, [&] { copier.write(entry.first, entry.second); }))
      break;
  if (sketch)
    for (const Root &root : failed)
      withinLimits(root, [&] {
        if (!writeUnder({regrading, false}, world, root, program, facts))
          writeUnder(rules, world, root, program, facts);
      });
  failures.steps += budget.left() - world.budget.left();
  facts.logic->securities.addTerms();
  return failures;
}

} // namespace sintegrity::infer
