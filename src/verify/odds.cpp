// The likelihood of one view, once the secrets have values.
#include "odds.h"

#include "noise_equations.h"

#include <cmath>
#include <map>
#include <numeric>

namespace sintegrity::verify {
namespace {

constexpr uint64_t mostEvaluated = 4'000'000;
constexpr uint64_t workOfImpossibility = 2'000'000;
/// The logarithm of a likelihood of 0.
constexpr double never = -HUGE_VAL;

/// The logarithm of the likelihood that some conditions on noise all hold. None if it is unknown.
std::optional<double> likelihoodOfAll(Terms &terms, Meter &solving, const TermList &conditions,
                                      const std::set<Term> &noise) {
  std::optional<double> total = 0;
  for (const Component &component : componentsOf(terms, conditions, noise)) {
    TermList own;
    for (const size_t row : component.rows)
      own.push_back(conditions[row]);
    const Term all = terms.all(own);
    const Cone cone(terms, std::span(&all, 1));
    const auto count = countValues(terms, component.noise, mostEvaluated / cone.size());
    if (!count) {
      Circuit circuit(terms, solving);
      if (circuit.gates.solve({circuit.literalOf(all)}, workOfImpossibility) ==
          Answer::Unsatisfiable)
        return never;
      total.reset();
      continue;
    }
    uint64_t hits = 0;
    Assignment assignment;
    for (uint64_t index = 0; index < *count; ++index) {
      assign(terms, component.noise, index, assignment);
      hits += cone.evaluate(assignment).back();
    }
    if (hits == 0)
      return never;
    if (total)
      *total += std::log2(double(hits) / double(*count));
  }
  return total;
}

/// Whether a residue skips a value, because its factors share a divisor with its modulus.
bool skips(const Node &row, int64_t value) {
  if (row.op != Node::Residue)
    return false;
  int64_t stride = row.modulus;
  for (const Part &part : row.parts)
    stride = std::gcd(stride, part.factor % row.modulus);
  return (symbolic::Wide{value} - row.constant) % stride != 0;
}

/// The logarithm of the likelihood that rows of noise have certain values. None if it is unknown.
std::optional<double> likelihoodOfView(Terms &terms, Meter &solving, TermList rows,
                                       const std::vector<int64_t> &values, std::set<Term> noise) {
  double total = 0;
  if (const std::optional<NoiseEquations> equations = NoiseEquations::of(terms, rows)) {
    for (size_t i = 0; const symbolic::Wide count : equations->counts(values))
      total += std::log2(double(count) / double(terms[equations->coins[i++]].range.size()));
    return total;
  }
  unmask(terms, rows, noise);
  Substitution shown;
  for (size_t i = 0; i < rows.size(); ++i) {
    const Term coin = shownCoin(terms, rows[i], noise);
    if (!coin || shown.contains(coin.index))
      continue;
    const Node &row = terms[rows[i]];
    const int64_t value =
        rows[i] == coin ? values[i]
        : row.op == Node::Sum
            ? symbolic::reduce((symbolic::Wide{values[i]} - row.constant) * row.parts[0].factor, 0)
            : values[i] ^ (row.op == Node::Not ? 1 : row.constant);
    if (terms[coin].range.clamp(value) != value)
      return never;
    shown[coin.index] = terms.constant(value);
    total -= std::log2(double(terms[coin].range.size()));
  }
  rows = Cone(terms, rows).substitute(shown);
  for (size_t i = 0; i < rows.size(); ++i) {
    if (skips(terms[rows[i]], values[i]))
      return never;
    rows[i] = terms.equal(rows[i], terms.constant(values[i]));
  }
  const std::optional<double> rest = likelihoodOfAll(terms, solving, rows, noise);
  return rest ? std::optional(total + *rest) : std::nullopt;
}

/// Sets the noise to give a view for which the second rows would need a coin past its range.
void pickNoiseAtEdge(Terms &terms, const std::array<TermList, 2> &rows, Assignment &assignment) {
  const std::optional<NoiseEquations> first = NoiseEquations::of(terms, rows[0]);
  const std::optional<NoiseEquations> second =
      first ? NoiseEquations::of(terms, rows[1]) : std::nullopt;
  for (size_t coin = 0; first && second && coin < second->coins.size(); ++coin)
    if (const std::vector<int64_t> view = second->viewPast(coin, assignment);
        std::ranges::count(second->counts(view), 0) > 0 && first->solve(view, assignment))
      return;
}

/// Sets the noise of a component with few values to one whose view gains most from the first rows'
/// secrets, and which the second rows do not give under it.
void pickNoise(Terms &terms, const std::array<TermList, 2> &rows, const TermList &noise,
               Assignment &assignment) {
  const std::array cones{Cone(terms, rows[0]), Cone(terms, rows[1])};
  const auto count =
      countValues(terms, noise, mostEvaluated / (cones[0].size() + cones[1].size()) / 8);
  if (!count)
    return pickNoiseAtEdge(terms, rows, assignment);
  struct Tally {
    std::array<uint64_t, 2> hits{};
    std::optional<uint64_t> noise{};
  };
  std::map<std::vector<int64_t>, Tally> views;
  for (uint64_t index = 0; index < *count; ++index) {
    assign(terms, noise, index, assignment);
    Tally &first = views[cones[0].atRoots(cones[0].evaluate(assignment))];
    Tally &second = views[cones[1].atRoots(cones[1].evaluate(assignment))];
    ++first.hits[0];
    ++second.hits[1];
    if (!first.noise || &first != &second)
      first.noise = index;
  }
  const auto best = std::ranges::max_element(views, {}, [](const auto &entry) {
    const auto [own, other] = entry.second.hits;
    return other == 0 ? HUGE_VAL : double(own) / double(other);
  });
  if (best != views.end())
    assign(terms, noise, *best->second.noise, assignment);
}

bool isLikelierInFirst(Terms &terms, Meter &solving, const std::array<TermList, 2> &rows,
                       const std::set<Term> &noise, Assignment &assignment) {
  const size_t count = rows[0].size();
  // A row and its twin must fall into one component.
  TermList joint;
  for (size_t i = 0; i < count; ++i)
    joint.push_back(
        terms.element(terms.variable({0, 2}), TermList{rows[0][i], rows[1][i], Terms::zero}));
  std::optional<double> lead = 0;
  bool isImpossible = false;
  for (const Component &component : componentsOf(terms, joint, noise)) {
    std::array<TermList, 2> own;
    for (const size_t row : component.rows)
      for (size_t side = 0; side < 2; ++side)
        own[side].push_back(rows[side][row]);
    if (own[0] == own[1] || isImpossible)
      continue;
    pickNoise(terms, own, component.noise, assignment);
    const std::vector<int64_t> view = evaluate(terms, own[0], assignment);
    const auto second = likelihoodOfView(terms, solving, own[1], view, noise);
    isImpossible = second == never;
    const auto first = second && !isImpossible
                           ? likelihoodOfView(terms, solving, own[0], view, noise)
                           : std::nullopt;
    lead = lead && first ? std::optional(*lead + *first - *second) : std::nullopt;
  }
  // Rounding is far smaller than this, and the least gain of a count is far larger.
  constexpr double margin = 1e-8;
  return (isImpossible || lead > margin) &&
         evaluate(terms, rows[0], assignment) != evaluate(terms, rows[1], assignment);
}

} // namespace

bool findTellingNoise(Terms &terms, Meter &solving, const Problem &problem, Pair &pair) {
  const Cone cone(terms, problem.view);
  std::array<TermList, 2> rows;
  for (size_t side = 0; side < 2; ++side) {
    Substitution values;
    for (const Term variable : cone.variables())
      if (!problem.noise.contains(variable))
        values[variable.index] = terms.constant(pair[side].of(terms[variable]));
    rows[side] = cone.substitute(values);
  }
  for (size_t attempt = 0; attempt < 2; ++attempt) {
    if (isLikelierInFirst(terms, solving, rows, problem.noise, pair[0])) {
      for (const Term coin : problem.noise)
        pair[1].set(terms[coin], pair[0].of(terms[coin]));
      return true;
    }
    std::swap(rows[0], rows[1]);
    std::swap(pair[0], pair[1]);
  }
  return false;
}

} // namespace sintegrity::verify
