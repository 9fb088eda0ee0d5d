// States a problem for each observer and path, and takes them all up the ladder together.
#include "ladder.h"
#include "replay.h"

#include <list>

namespace sintegrity {
namespace verify {
namespace {

/// Paths that fork keep their terms simple, but may be too many.
std::unique_ptr<AllRuns> runsAt(const Executable &code, const Claim &claim, size_t depth,
                                Meter &solving) {
  try {
    return std::make_unique<AllRuns>(code, claim, depth, solving, true);
  } catch (const symbolic::TooManyPaths &) {
    return std::make_unique<AllRuns>(code, claim, depth, solving, false);
  }
}

std::vector<Observer> observersOf(const Executable &code, const Claim &claim,
                                  const Grants *grants) {
  if (claim.observer)
    return {*claim.observer};
  std::vector<Observer> all;
  for (const LevelId level : code.lattice.levels())
    all.push_back({{level}});
  std::set<std::vector<LevelId>> coalitions;
  for (size_t i = 0; grants && i < grants->rounds.size(); ++i) {
    const std::set<LevelId> members(grants->rounds[i].coalition.begin(),
                                    grants->rounds[i].coalition.end());
    if (members.size() > 1 && coalitions.emplace(members.begin(), members.end()).second)
      all.push_back({{members.begin(), members.end()}});
  }
  return all;
}

void leaveUndecided(Judgement &judgement, const Unstated &why) {
  if (judgement.result != Result::Proved)
    return;
  judgement.result = Result::Undecided;
  judgement.reason = why.reason;
  judgement.help = why.help;
}

Unstated tooLarge(const PastLimit &past) {
  return {"the runs are past the limit of " + past.limit,
          "lower the depth, or the constants with --set"};
}

class Verifier {
public:
  Verifier(AllRuns &all, const PolicyText &policy, const Claim &claim, Verification &found)
      : all_(all), terms_(all.terms), policy_(policy), claim_(claim), found_(found),
        grants_(all.code, policy, claim, found.depth,
                [&](const std::string &channel) -> const ProtocolWalk & {
                  return all.walkOf(channel);
                }),
        runner_(terms_, [&](Term each) { return all.mayHold(each); }),
        observers_(observersOf(all.code, claim, &grants_)), granted_(observers_.size()) {}

  void run() {
    for (size_t i = 0; i < observers_.size(); ++i)
      found_.observers.push_back(introduce(i));
    for (const symbolic::Path &path : all_.exploration.paths) {
      std::optional<std::vector<TermList>> words;
      for (size_t i = 0; i < observers_.size(); ++i)
        attempt(i, [&] { state(i, path, words); });
    }
    for (const Rung rung : ladder().subspan(1)) {
      // Once one observer is refuted, the others get only the cheap steps.
      if (rung.work > 10'000'000 && found_.result() == Result::Refuted)
        break;
      for (Task &task : tasks_)
        climb(task, rung);
    }
    for (const Task &task : tasks_)
      if (task.obligation.status == Obligation::Open)
        leaveUndecided(found_.observers[task.observer], whyOpen(task));
  }

private:
  struct Task {
    Task(size_t observer, AllRuns &all, Problem problem, Confirm replay)
        : observer(observer),
          obligation(all.terms, all.solving, all.refuted, std::move(problem), std::move(replay)) {}

    size_t observer;
    Obligation obligation;
    std::optional<PastLimit> limit;
  };

  Judgement introduce(size_t position) {
    const Observer &observer = observers_[position];
    Judgement judgement{observer.spell(all_.code.program), observer};
    granted_[position] = grants_.grantedTo(observer);
    for (const size_t round : granted_[position])
      if (const Span allow = grants_.rounds[round].allow;
          judgement.allows.empty() || judgement.allows.back().begin != allow.begin)
        judgement.allows.push_back(allow);
    judgement.learns = std::ranges::any_of(
        all_.ports, [&](const Port &port) { return observer.learnsFrom(all_.code.lattice, port); });
    return judgement;
  }

  template <class Work> void attempt(size_t observer, const Work &work) {
    try {
      work();
    } catch (const Unstated &why) {
      leaveUndecided(found_.observers[observer], why);
    } catch (const PastLimit &past) {
      leaveUndecided(found_.observers[observer], tooLarge(past));
    }
  }

  symbolic::SymbolicView viewOf(const Observer &observer, const symbolic::Path &path,
                                bool ofReleases) {
    return symbolic::viewOf(terms_, all_.exploration, path, all_.code.lattice, observer,
                            [&](const Port &port) {
                              return ofReleases ? observer.learnsFrom(all_.code.lattice, port)
                                                : all_.isWatched(observer, port);
                            });
  }

  /// On a paced channel, how many inputs come is seen, even if secret tags decide that.
  TermList seenCounts(const Observer &observer) {
    TermList counts;
    for (const Port &port : all_.ports)
      if (!all_.onlyReleases && !port.releases &&
          observer.viewOf(all_.code.lattice, port.label) == View::Paced)
        if (const ProtocolWalk &walk = all_.walkOf(port.name);
            walk.isSteered && walk.exactUpTo == SIZE_MAX) {
          Linear count;
          for (const auto &steps : walk.positions)
            for (const ProtocolWalk::Step &step : steps)
              count.parts.push_back({step.guard});
          counts.push_back(terms_.flat(terms_.sum(count)));
        }
    return counts;
  }

  /// `words` has the grants on this path, once some observer needs them.
  void state(size_t position, const symbolic::Path &path,
             std::optional<std::vector<TermList>> &words) {
    const Observer &observer = observers_[position];
    if (all_.onlyReleases && !found_.observers[position].learns)
      return;
    if (!path.cut.empty())
      leaveUndecided(found_.observers[position],
                     {path.cut, "give that loop a bound that is known"});
    auto [view, sufficient] = viewOf(observer, path, false);
    if (view.empty())
      return;
    Problem problem{std::move(view), std::move(sufficient), seenCounts(observer), {}, {}};
    if (claim_.source == Claim::Releases)
      problem.granted = concatenate(std::move(problem.granted), viewOf(observer, path, true).exact);
    if (!words && !granted_[position].empty())
      words = grants_.termsOn(terms_, runner_, path);
    for (const size_t round : granted_[position])
      problem.granted = concatenate(std::move(problem.granted), (*words)[round]);
    std::erase_if(problem.granted, [&](Term each) { return terms_.known(each).has_value(); });
    if (!stated_.emplace(position, problem.view, problem.granted).second)
      return;
    const Cone cone(terms_,
                    concatenate(concatenate(problem.view, problem.sufficient), problem.granted));
    for (const Term variable : cone.variables())
      if (const symbolic::Input &input = *all_.inputs.ownerOf(variable);
          !sees(all_.code.lattice, observer, input))
        (policy_.isNoise(input.channel) ? problem.noise : problem.secrets).insert(variable);
    const bool hasNoise = !problem.noise.empty();
    Task &task =
        tasks_.emplace_back(position, all_, std::move(problem), [=, this, &path](Pair pair) {
          Judgement &judgement = found_.observers[position];
          judgement.refutation =
              replay(all_, policy_, grants_, observers_[position], path, std::move(pair));
          if (judgement.refutation) {
            judgement.result = Result::Refuted;
            judgement.refutation->isAboutOdds = hasNoise;
          }
          return judgement.refutation.has_value();
        });
    climb(task, ladder().front());
    if (task.obligation.status == Obligation::Proved)
      tasks_.pop_back();
  }

  void climb(Task &task, Rung rung) {
    if (task.obligation.status != Obligation::Open || found_.observers[task.observer].refutation)
      return;
    // The samples are shared out among the paths.
    rung.work /= rung.step == Rung::Sample ? 1 + tasks_.size() / 8 : 1;
    try {
      task.obligation.climb(rung);
    } catch (const PastLimit &past) {
      task.limit = past;
    }
  }

  Unstated whyOpen(const Task &task) const {
    const Budget &budget = all_.solving.budget;
    if (task.obligation.obstacle == Obligation::MuchNoise)
      return {"the noise is no plain mask, and has too many values to count",
              "add a coin modulo its own number of values, or give the noise fewer values"};
    if (task.obligation.obstacle == Obligation::Unconfirmed)
      return {"two runs seem to differ, but the interpreter could not confirm that",
              "let each run come to rest within a million steps"};
    if (task.limit && budget.left() > 0)
      return tooLarge(*task.limit);
    if (found_.result() == Result::Refuted && budget.left() > 0)
      return {"it was given only the cheap steps, since another observer is refuted",
              "ask for it alone, with --observer"};
    return {"the solver could not settle it within its work",
            "write the 'allow' with the functions that the program uses, lower the depth or the "
            "ranges, or raise --max-work"};
  }

  AllRuns &all_;
  Terms &terms_;
  const PolicyText &policy_;
  const Claim &claim_;
  Verification &found_;
  Grants grants_;
  symbolic::PureRunner runner_;
  std::vector<Observer> observers_;
  /// For each observer, its rounds of the policy.
  std::vector<std::vector<size_t>> granted_;
  /// Many paths give one problem.
  std::set<std::tuple<size_t, TermList, TermList>> stated_;
  std::list<Task> tasks_;
};

void verifyAtSomeDepth(const Executable &code, const Claim &claim, Meter &solving,
                       Verification &found) {
  constexpr size_t shallowest = 4;
  constexpr size_t deepest = 64;
  const PolicyText policy(code.unit, claim);
  const size_t given = claim.scope.depth > 0 ? claim.scope.depth : policy.depth();
  for (found.depth = given > 0 ? given : shallowest;; found.depth *= 2) {
    const std::unique_ptr<AllRuns> all = runsAt(code, claim, found.depth, solving);
    const ast::StepId missed =
        claim.source == Claim::Releases ? ast::StepId() : all->missedRelease();
    if (missed && given == 0 && found.depth < deepest)
      continue;
    found.isBounded = all->isBounded();
    for (const Port &port : all->exploration.channels)
      if (all->inputs.isEndless(code, port))
        found.endless.push_back(port.name);
    Verifier(*all, policy, claim, found).run();
    for (Judgement &each : found.observers)
      if (missed && found.isBounded && (each.learns || claim.observer))
        leaveUndecided(
            each,
            {fmt::format("at depth {}, no run is known to reach the 'declassify' on line {}",
                         found.depth,
                         code.unit.source.position(code.unit.ast.steps[missed].span.begin).line),
             "raise the depth, or remove that step if nothing can reach it"});
    return;
  }
}

} // namespace
} // namespace verify

Result Verification::result() const {
  Result worst = Result::Proved;
  for (const Judgement &each : observers)
    worst = std::max(worst, each.result);
  return worst;
}

Verification verifyPolicy(const Executable &code, const Claim &claim) {
  if (claim.scope.depth > limits::policyDepth)
    throw BadQuestion(fmt::format("the depth is at most {}", limits::policyDepth));
  Verification found{.hasPolicy = !code.unit.ast.policy.allows.empty()};
  verify::SolverMeter solving(claim);
  const auto giveUp = [&](const verify::Unstated &why) {
    found.isBounded = true;
    found.observers.clear();
    for (const Observer &each : verify::observersOf(code, claim, nullptr))
      verify::leaveUndecided(
          found.observers.emplace_back(Judgement{each.spell(code.program), each}), why);
  };
  try {
    verify::verifyAtSomeDepth(code, claim, solving, found);
  } catch (const verify::Unstated &why) {
    giveUp(why);
  } catch (const PastLimit &past) {
    giveUp(verify::tooLarge(past));
  } catch (const symbolic::BadScope &fault) {
    throw BadQuestion(fault.what());
  }
  found.work = solving.budget.spent();
  return found;
}

} // namespace sintegrity
