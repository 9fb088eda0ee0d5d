#include "ladder.h"

#include "odds.h"
#include "sweep.h"
#include "symmetry.h"

namespace sintegrity::verify {
namespace {

/// With noise, a pair whose views differ may yet give each view with the same likelihood.
constexpr size_t mostFalseAlarms = 24;

/// The terms of `candidates` that share a secret with `term`; or with one that does, and so on.
TermList relatedTo(Terms &terms, Term term, const TermList &candidates,
                   const std::set<Term> &secrets) {
  TermList related;
  for (const Component &component : componentsOf(terms, concatenate({term}, candidates), secrets))
    for (size_t i = 1; component.rows[0] == 0 && i < component.rows.size(); ++i)
      related.push_back(candidates[component.rows[i] - 1]);
  return related;
}

/// Replaces each largest part that the term and the grants share by a variable. Whether it found
/// any.
bool cutSharedParts(Terms &terms, Term &term, TermList &granted, std::set<Term> &secrets) {
  const Cone policy(terms, granted);
  const Cone view(terms, std::span(&term, 1));
  const Cone whole(terms, concatenate({term}, granted));
  std::vector<bool> isSecret(whole.size());
  for (size_t i = 0; i < whole.size(); ++i)
    isSecret[i] = secrets.contains(whole.order()[i]) ||
                  std::ranges::any_of(terms[whole.order()[i]].parts, [&](const Part &part) {
                    return isSecret[whole.position(part.term)];
                  });
  // A flat sum, or a negation, keeps more of its meaning when its operands are cut.
  const auto isCut = [&](Term each) {
    return policy.contains(each) && view.contains(each) && !terms[each].parts.empty() &&
           terms[each].op != Node::Not;
  };
  const Cone above(terms, concatenate({term}, granted), isCut);
  Substitution cuts;
  for (const Term each : above.order())
    if (isCut(each)) {
      const Term variable = cuts[each.index] = terms.variable(terms[each].range);
      if (isSecret[whole.position(each)])
        secrets.insert(variable);
    }
  granted = above.substitute(cuts);
  term = granted.front();
  granted.erase(granted.begin());
  return !cuts.empty();
}

/// `refutes` picks the noise anew, so that comes last, and a change to it counts only if it stays.
Pair shrunk(Terms &terms, const Problem &problem, Pair pair,
            const std::function<bool(Pair &)> &refutes) {
  const Cone whole(terms, concatenate(problem.view, problem.granted));
  const size_t patience =
      std::clamp<size_t>((problem.noise.empty() ? 4'000'000 : 20'000) / whole.size(), 40, 2'000);
  TermList inputs;
  TermList noise;
  for (const Term variable : whole.variables())
    (problem.noise.contains(variable) ? noise : inputs).push_back(variable);
  // One test may count all values of the noise.
  const uint64_t deadline = terms.meter.budget.spent() + 25'000'000;
  const auto inTime = [&](Pair &runs) {
    return terms.meter.budget.spent() < deadline && refutes(runs);
  };
  shrink(terms, inputs, pair, patience, inTime);
  shrink(terms, noise, pair, patience, [&](Pair &runs) {
    const std::vector<int64_t> wanted = evaluate(terms, noise, runs[0]);
    return inTime(runs) && evaluate(terms, noise, runs[0]) == wanted;
  });
  return pair;
}

} // namespace

std::span<const Rung> ladder() {
  // clang-format off
  static constexpr std::array<Rung, 13> rungs{{
      {Rung::Rewrite},
      {Rung::Sample, 300'000},
      {Rung::FlipConditions, 2'000'000},
      {Rung::Symmetry, 10'000'000},
      {Rung::Sweep, 4'000'000},
      {Rung::ComposeCut, 1'000'000},
      {Rung::Sample, 5'000'000},
      {Rung::FewSecrets, 500'000},
      {Rung::ComposeWhole, 2'000'000},
      {Rung::Sweep, 20'000'000},
      {Rung::ComposeCut, 10'000'000},
      {Rung::FlipConditions, 10'000'000},
      {Rung::ComposeWhole, UINT64_MAX},
  }};
  // clang-format on
  return rungs;
}

void Obligation::rewrite() {
  Problem problem = original_;
  TermList rows = concatenate(problem.view, problem.sufficient);
  changes_ = unmask(terms_, rows, problem.noise);
  unblind(terms_, rows, problem.noise);
  const auto middle = rows.begin() + std::ssize(problem.view);
  problem.view.assign(rows.begin(), middle);
  problem.sufficient.assign(middle, rows.end());
  if (Knowledge(terms_, problem).open(true).empty())
    status = Proved;
  else
    coupled_ = std::move(problem);
}

Refuter &Obligation::refuter() {
  if (!refuter_)
    refuter_.emplace(terms_, solving_, *coupled_, [this](Pair pair) {
      return falseAlarms_ < mostFalseAlarms && confirm(std::move(pair));
    });
  return *refuter_;
}

Problem &Obligation::counted() {
  if (!counted_) {
    bool isExact = true;
    counted_ = withLikelihoods(terms_, *coupled_, isExact);
    obstacle = isExact ? obstacle : MuchNoise;
  }
  return *counted_;
}

bool Obligation::confirm(Pair pair) {
  for (Assignment &run : pair)
    undo(terms_, changes_, run);
  const Cone granted(terms_, original_.granted);
  const Cone view(terms_, original_.view);
  const auto agree = [](const Cone &cone, const Pair &runs) {
    return cone.atRoots(cone.evaluate(runs[0])) == cone.atRoots(cone.evaluate(runs[1]));
  };
  const auto refutes = [&](Pair &runs) {
    return agree(granted, runs) &&
           (original_.noise.empty() ? !agree(view, runs)
                                    : findTellingNoise(terms_, solving_, original_, runs));
  };
  if (!refutes(pair)) {
    ++falseAlarms_;
    return false;
  }
  Pair small = shrunk(terms_, original_, pair, refutes);
  if (replay_(std::move(small)) || replay_(std::move(pair))) {
    status = Refuted;
    return true;
  }
  obstacle = Unconfirmed;
  falseAlarms_ += mostFalseAlarms / 4;
  return false;
}

/// A term that is proved to be the same in both runs is as good as granted for the next.
void Obligation::compose(Problem &problem, bool cuts, uint64_t work) {
  constexpr size_t mostFailures = 2;
  const Knowledge knowledge(terms_, problem);
  size_t failures = 0;
  for (const Term open : knowledge.open(cuts)) {
    Term term = open;
    TermList granted = relatedTo(terms_, term, problem.granted, problem.secrets);
    std::set<Term> secrets = problem.secrets;
    if (cuts && !cutSharedParts(terms_, term, granted, secrets))
      continue;
    const Composition two(terms_, secrets, granted, {term});
    Assignment model;
    const Answer answer = Prover(terms_, solving_).decide(two.condition, work, model);
    if (answer == Answer::Unsatisfiable)
      problem.granted.push_back(open);
    // A model under a cut is no refutation.
    else if ((!cuts && answer == Answer::Satisfiable && confirm(two.pairFrom(terms_, model))) ||
             ++failures == mostFailures)
      return;
  }
}

bool Obligation::holdsBySymmetry(uint64_t work) {
  std::optional<Problem> sorted =
      original_.noise.empty() ? std::nullopt : upToOrder(terms_, counted());
  if (!sorted)
    return false;
  sweep(terms_, solving_, refuted_, *sorted, work);
  compose(*sorted, false, work);
  return Knowledge(terms_, *sorted).open(true).empty();
}

void Obligation::climb(Rung rung) {
  if (rung.step == Rung::Rewrite)
    return rewrite();
  if (!coupled_)
    return;
  switch (rung.step) {
  case Rung::Sample: refuter().sample(rung.work); return;
  case Rung::FlipConditions: refuter().flipConditions(rung.work); return;
  case Rung::FewSecrets: refuter().solveForFewSecrets(rung.work); return;
  case Rung::Sweep: sweep(terms_, solving_, refuted_, counted(), rung.work); break;
  case Rung::Symmetry: status = holdsBySymmetry(rung.work) ? Proved : status; return;
  default: compose(counted(), rung.step == Rung::ComposeCut, rung.work);
  }
  if (status == Open && Knowledge(terms_, counted()).open(true).empty())
    status = Proved;
}

} // namespace sintegrity::verify
