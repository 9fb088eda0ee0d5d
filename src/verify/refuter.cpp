#include "refuter.h"

namespace sintegrity::verify {
namespace {

constexpr size_t variantsOfSample = 24;

TermList secretsIn(const Cone &cone, const Problem &problem) {
  TermList found = cone.variables();
  std::erase_if(found, [&](Term each) { return !problem.secrets.contains(each); });
  return found;
}

} // namespace

Composition::Composition(Terms &terms, const std::set<Term> &secrets, const TermList &granted,
                         const TermList &view) {
  const TermList first = concatenate(granted, view);
  const Cone cone(terms, first);
  for (const Term variable : cone.variables())
    if (secrets.contains(variable))
      twins[variable.index] = terms.variable(terms[variable].range);
  const TermList second = cone.substitute(twins);
  const Term agree = terms.equal(granted, std::span(second).first(granted.size()));
  condition =
      terms.all({agree, terms.negate(terms.equal(view, std::span(second).last(view.size())))});
}

Pair Composition::pairFrom(const Terms &terms, const Assignment &model) const {
  Pair pair{model, model};
  for (const auto &[secret, twin] : twins)
    pair[1].set(terms[Term(secret)], model.of(terms[twin]));
  return pair;
}

Refuter::Refuter(Terms &terms, Meter &solving, const Problem &problem, Confirm confirm)
    : terms_(terms), solving_(solving), problem_(problem), confirm_(std::move(confirm)),
      knowledge_(terms, problem), open_(knowledge_.open(false)),
      whole_(terms, concatenate(problem.granted, open_)),
      unknown_(terms, open_, [&](Term each) { return knowledge_.knows(each); }),
      secrets_(secretsIn(whole_, problem)), suspects_(secretsIn(unknown_, problem)),
      sampler_(terms, whole_, 1), outcomes_(whole_.size()) {}

/// Variants that agree on what is granted fall into one class, where their views are compared.
bool Refuter::searchAround(const Assignment &base, size_t variants, const TermList &pinned) {
  TermList unpinned;
  std::ranges::set_difference(suspects_, pinned, std::back_inserter(unpinned));
  std::map<std::vector<int64_t>, std::pair<Assignment, std::vector<int64_t>>> classes;
  Assignment current = base;
  for (size_t variant = 0; variant <= variants && !suspects_.empty(); ++variant) {
    const std::vector<int64_t> values = whole_.evaluate(current);
    for (size_t i = 0; i < values.size(); ++i)
      outcomes_[i] |= values[i] == 0 ? 1 : 2;
    std::vector<int64_t> granted = whole_.atRoots(values);
    const std::vector<int64_t> view(granted.end() - std::ssize(open_), granted.end());
    granted.resize(problem_.granted.size());
    const auto &[earlier, itsView] = classes.try_emplace(granted, current, view).first->second;
    if (itsView != view)
      return confirm_({earlier, current});

    const size_t move = sampler_.random.below(8);
    if (move < 4)
      current = base;
    if (move == 0 && variant > variants / 2)
      for (const Term secret : secrets_)
        if (!std::ranges::binary_search(pinned, secret))
          current.set(terms_[secret], sampler_.valueFor(terms_[secret]));
    sampler_.mutate(current, move == 7                           ? secrets_
                             : move % 3 == 0 || unpinned.empty() ? suspects_
                                                                 : unpinned);
  }
  return false;
}

bool Refuter::sample(uint64_t work) {
  constexpr size_t fewestSamples = 3;
  const size_t samples =
      std::max(fewestSamples, size_t(work / (100 + whole_.size()) / variantsOfSample));
  for (size_t i = 0; i < samples; ++i)
    if (searchAround(sampler_.draw(), variantsOfSample))
      return true;
  return false;
}

/// The conditions of the choices on one way from the view down to a term.
Term Refuter::whereItMatters(Term term) const {
  TermList conditions;
  terms_.meter.spend(unknown_.size());
  for (const Term user : std::span(unknown_.order()).subspan(unknown_.position(term))) {
    const Node &node = terms_[user];
    if (knowledge_.knows(user) || std::ranges::count(node.parts, term, &Part::term) == 0)
      continue;
    if (node.op == Node::Choice && term != node[0])
      conditions.push_back(term == node[1] ? node[0] : terms_.negate(node[0]));
    term = user;
  }
  return terms_.all(std::move(conditions));
}

bool Refuter::flipConditions(uint64_t work) {
  constexpr size_t mostConditions = 12;
  constexpr size_t samplesOfModel = 9;
  size_t tried = 0;
  // Some work is left for the rungs that prove.
  const uint64_t mostSpent = solving_.budget.spent() + 3 * work;
  // The outermost come first, since to flip one of those flips all that it needs.
  for (size_t i = unknown_.size();
       i-- > 0 && tried < mostConditions && solving_.budget.spent() < mostSpent;) {
    const Term term = unknown_.order()[i];
    const uint8_t seen = outcomes_[whole_.position(term)];
    if (!terms_[term].range.isBool() || terms_.known(term) || seen == 3)
      continue;
    ++tried;
    const Term flipped = seen == 1 ? term : terms_.negate(term);
    Assignment model;
    Prover prover(terms_, solving_);
    if (prover.decide(flipped, work, model) != Answer::Satisfiable)
      continue;
    Term wanted = terms_.all({flipped, whereItMatters(term)});
    if (wanted != flipped && prover.decide(wanted, work, model) != Answer::Satisfiable)
      wanted = flipped;
    const TermList pinned = Cone(terms_, std::span(&wanted, 1)).variables();
    Sampler bases(terms_, whole_, tried);
    for (size_t sample = 0; sample < samplesOfModel; ++sample) {
      Assignment base = bases.draw();
      for (const Term variable : pinned)
        base.set(terms_[variable], model.of(terms_[variable]));
      if (searchAround(base, variantsOfSample, pinned))
        return true;
    }
  }
  return false;
}

bool Refuter::solveForFewSecrets(uint64_t work) {
  constexpr size_t attempts = 6;
  constexpr size_t mostFree = 3;
  for (size_t attempt = 0;
       attempt < attempts && whole_.variables().size() > mostFree && !suspects_.empty();
       ++attempt) {
    Assignment base = sampler_.draw();
    Substitution fixed;
    for (const Term variable : whole_.variables())
      fixed[variable.index] = terms_.constant(base.of(terms_[variable]));
    for (size_t i = 0; i < mostFree; ++i)
      fixed.erase(suspects_[sampler_.random.below(suspects_.size())].index);
    const TermList roots = whole_.substitute(fixed);
    const auto view = roots.end() - std::ssize(open_);
    const Composition two(terms_, problem_.secrets, {roots.begin(), view}, {view, roots.end()});
    if (Prover(terms_, solving_).decide(two.condition, work, base) == Answer::Satisfiable &&
        confirm_(two.pairFrom(terms_, base)))
      return true;
  }
  return false;
}

} // namespace sintegrity::verify
