#include "sintegrity/infer/infer.h"

#include "blame.h"
#include "collector.h"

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
      add({main, program_.ast.bare, program_.main});
    Table<ProcId, bool> called(program_.procs.size());
    for (const ProcId id : program_.procs.ids()) {
      bool open = false;
      forEachCall(id, [&](const Call &call) {
        open |= call.open;
        called[call.callee.id] = called[call.callee.id] || call.callee.id != id;
      });
      if (open && !program_.procs[id].generic)
        add({id, program_.procs[id].theory.id, {}});
    }
    // What nothing reaches must fit in the bare lattice. Its callees are reached through it.
    for (const bool evenIfCalled : {false, true})
      for (const ProcId id : program_.procs.ids())
        if (program_.procs[id].generic && !reached_[id] && (evenIfCalled || !called[id]))
          add({id, program_.ast.bare, {}});
    return std::move(roots_);
  }

private:
  bool isSound(const Call &exec) const {
    const Proc &main = program_.procs[exec.callee.id];
    for (const TermId term : exec.terms)
      if (!world_.facts.logic->securities.of(term))
        return false;
    return std::ranges::all_of(main.parameters, [](const Parameter &p) { return bool(p.label); });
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

class Inference {
public:
  Inference(const Program &program, const Facts &facts, Budget &budget, Options options)
      : world_{program, facts, budget}, options_(options), rules_{program.regrading} {}

  Result run() {
    const uint64_t before = world_.budget.spent();
    solve();
    if (options_.explains)
      explain(world_.budget.spent() - before);
    else if (!failed_.empty())
      result_.conflicts.push_back({failed_.front().proc});
    if (options_.bestEffort)
      for (const Root &root : failed_)
        withinLimits(root, [&] {
          if (!collectUnder({.regrading = rules_.regrading, .sync = false}, root))
            collectUnder(rules_, root);
        });
    return std::move(result_);
  }

private:
  template <class Work> bool withinLimits(const Root &root, const Work &work) {
    try {
      work();
      return true;
    } catch (const PastLimit &past) {
      result_.limits.push_back({past.limit, root.proc});
      return false;
    }
  }

  void solve() {
    Search search(world_, rules_);
    std::vector<std::pair<Root, UseId>> solved;
    std::set<TheoryId> tooLarge;
    for (const Root &root : Roots(world_).find()) {
      if (world_.budget.ranOut() || tooLarge.contains(root.theory))
        continue;
      if (!withinLimits(root, [&] {
            const UseId use = search.solve(root);
            search[use].state == Use::Solved ? solved.push_back({root, use})
                                             : failed_.push_back(root);
          }))
        tooLarge.insert(root.theory);
    }
    Collector collector(world_, search, result_.solution);
    for (const auto &entry : solved)
      if (!withinLimits(entry.first, [&] { collector.collect(entry.first, entry.second); }))
        break;
  }

  /// Finds the conflicts of each failed root. The first may use the whole budget. The search for
  /// more stops once it has cost a few times what inference did.
  void explain(uint64_t checking) {
    const uint64_t enough = world_.budget.spent() + limits::explanation + 4 * checking;
    for (const Root &root : failed_) {
      try {
        while (std::optional<Conflict> conflict = nextConflict(world_, rules_, root)) {
          // A broken header of the root would only be found again in its body.
          const bool last = conflict->path.empty() || !conflict->path[conflict->blamed].action;
          result_.conflicts.push_back(std::move(*conflict));
          result_.conflictsCut =
              result_.conflicts.size() > options_.mostConflicts || world_.budget.spent() > enough;
          if (result_.conflictsCut)
            return;
          if (last)
            break;
        }
      } catch (const PastLimit &) {
        if (result_.conflicts.empty())
          result_.conflicts.push_back({root.proc});
        result_.conflictsCut = true;
        return;
      }
    }
  }

  /// Whether labels fit these rules.
  bool collectUnder(const Rules &rules, const Root &root) {
    Search search(world_, rules);
    const UseId use = search.solve(root);
    if (search[use].state == Use::Solved)
      Collector(world_, search, result_.solution).collect(root, use);
    return search[use].state == Use::Solved;
  }

  World world_;
  Options options_;
  /// With the premises of each conflict so far set aside.
  Rules rules_;
  std::vector<Root> failed_;
  Result result_;
};

} // namespace

Result inferLabels(const Program &program, const Facts &facts, Budget &budget, Options options) {
  return Inference(program, facts, budget, options).run();
}

} // namespace sintegrity::infer
