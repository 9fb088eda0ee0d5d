#include "semilattice.h"

#include <algorithm>

namespace sintegrity::infer {
namespace {

constexpr uint64_t costOfClosure = 40;

} // namespace

Semilattice::Semilattice(const Program &program, Logic &logic, TheoryId theory, Budget &budget)
    : logic_(logic), theory_(*logic.in(theory)), budget_(budget) {
  const std::vector<uint32_t> generators = addAtoms(program.theories[theory]);
  findIrreducibles(generators);
  for (uint32_t element = 0; element < elements_.size(); ++element)
    byBits_.emplace(measure(elements_[element].term), element);
  for (const uint32_t element : generators)
    generators_.push_back(measure(elements_[element].term));
  notBelow_.resize(width());
  for (size_t i = 0; i < generators_.size(); ++i)
    for (size_t m = 0; m < width(); ++m)
      if (Runs &runs = notBelow_[m]; generators_[i][m] == 0)
        ++(runs.empty() || runs.back().second != i ? runs.emplace_back(i, i) : runs.back()).second;
  findImplications();
}

uint32_t Semilattice::add(Atoms term) {
  Atoms closure = theory_.closureOf(term);
  budget_.spend(costOfClosure + 2 * closure.variables.size());
  const auto [entry, fresh] = byClosure_.try_emplace(closure, elements_.size());
  if (fresh && elements_.size() == limits::distinctTerms)
    throw PastLimit{fmt::format("{} unequal terms in a theory", limits::distinctTerms)};
  if (fresh)
    elements_.push_back({std::move(closure), std::move(term)});
  return entry->second;
}

uint32_t Semilattice::join(uint32_t a, uint32_t b) {
  const Atoms &left = elements_[a].term;
  const Atoms &right = elements_[b].term;
  Atoms sum{left.level, {}};
  if (right.level)
    logic_.lattice.joinInto(sum.level, right.level);
  std::set_union(left.variables.begin(), left.variables.end(), right.variables.begin(),
                 right.variables.end(), std::back_inserter(sum.variables));
  return sum.variables.empty() ? byLevel_[sum.level.index] : add(std::move(sum));
}

/// Gives the generators: each variable, and each level that is no join of two others.
std::vector<uint32_t> Semilattice::addAtoms(const Theory &theory) {
  const Lattice &lattice = logic_.lattice;
  Table<LevelId, uint32_t> justBelow(lattice.levels().size());
  for (const LevelId level : lattice.levels()) {
    byLevel_.push_back(add({level, {}}));
    for (const LevelId cover : lattice.covers(level))
      ++justBelow[cover];
  }
  std::set<uint32_t> generators;
  for (const LevelId level : lattice.levels())
    if (justBelow[level] < 2)
      generators.insert(byLevel_[level.index]);
  for (const VariableId variable : theory.variables)
    generators.insert(add({{}, {variable}}));
  return {generators.begin(), generators.end()};
}

/// Finds every element on the path. One is meet-irreducible if, of those above it, one is least.
void Semilattice::findIrreducibles(const std::vector<uint32_t> &generators) {
  std::vector<uint32_t> above;
  for (uint32_t element = 0; element < elements_.size(); ++element) {
    budget_.spend(2 * generators.size());
    above.clear();
    for (const uint32_t generator : generators)
      if (!below(generator, element))
        above.push_back(join(element, generator));
    if (above.empty())
      continue;
    uint32_t least = above.front();
    for (const uint32_t other : above)
      least = below(other, least) ? other : least;
    if (std::all_of(above.begin(), above.end(),
                    [&](uint32_t other) { return below(least, other); }))
      irreducibles_.push_back(element);
  }
}

Bits Semilattice::measure(const Atoms &atoms) const {
  budget_.spend(width());
  Bits bits;
  for (const uint32_t irreducible : irreducibles_)
    bits += char(theory_.contains(elements_[irreducible].closure, atoms));
  return bits;
}

/// Each upward closed set of bits, but the whole, is a meet of sets "not below m". So if those are
/// values, all are.
void Semilattice::findImplications() {
  for (uint32_t m = 0; m < width() && distributive_; ++m) {
    budget_.spend(2 * width());
    Bits notBelow;
    std::vector<uint32_t> lower;
    for (uint32_t other = 0; other < width(); ++other) {
      notBelow += char(!below(irreducibles_[other], irreducibles_[m]));
      if (other == m || notBelow.back() != 0)
        continue;
      // Only the greatest of the lower ones: the rest follow.
      budget_.spend(lower.size());
      std::erase_if(lower,
                    [&](uint32_t n) { return below(irreducibles_[n], irreducibles_[other]); });
      if (std::none_of(lower.begin(), lower.end(),
                       [&](uint32_t n) { return below(irreducibles_[other], irreducibles_[n]); }))
        lower.push_back(other);
    }
    distributive_ = byBits_.contains(notBelow);
    for (const uint32_t other : lower)
      implications_.emplace_back(other, m);
  }
}

const Bits &Semilattice::bitsOf(Security security) {
  const auto [entry, fresh] = bitsOfSecurity_.try_emplace(security.index);
  if (fresh)
    entry->second = measure(logic_.securities[security]);
  return entry->second;
}

Security Semilattice::termOf(const Bits &bits) {
  const Atoms &term = elements_[byBits_.at(bits)].term;
  std::vector<Security> parts;
  if (term.level)
    parts.push_back(Securities::of(term.level));
  for (const VariableId variable : term.variables)
    parts.push_back(logic_.securities.of(variable));
  return logic_.securities.unite(parts);
}

} // namespace sintegrity::infer
