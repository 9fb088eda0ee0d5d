#include "sintegrity/kernel/entailment.h"

#include <algorithm>
#include <array>
#include <utility>

namespace sintegrity {
namespace {

/// A search this short may stop at its goal. A longer one runs on, and is cached. So checking each
/// relation of a long chain, or of a wide fan, is linear.
constexpr size_t shortSearch = 64;
constexpr size_t mostCachedAtoms = size_t{1} << 22U;

} // namespace

/// Grows a set of atoms by the theory's relations. Its levels are closed downwards and under joins,
/// so the greatest stands for them all.
class Entailment::Closure {
public:
  Closure(Entailment &owner, const Atoms &start) : owner_(owner) {
    ++owner.stamp_;
    add(start);
  }

  /// True if it stopped early, on reaching `goal`.
  bool grow(const Atoms *goal) {
    goal_ = goal;
    LevelId seen;
    for (size_t next = 0; next < set_.variables.size() || seen != set_.level;) {
      if (next < set_.variables.size()) {
        const size_t position = owner_.variables_.position(set_.variables[next++]);
        if (notify(owner_.waitingOnVariable_[position]))
          return true;
        continue;
      }
      const LevelId before = std::exchange(seen, set_.level);
      for (const auto &[level, relations] : owner_.waitingOnLevel_)
        if (holds(level, seen) && !holds(level, before) && notify(relations))
          return true;
    }
    return false;
  }

  Atoms take() {
    std::sort(set_.variables.begin(), set_.variables.end());
    return std::move(set_);
  }

private:
  bool holds(LevelId level, LevelId greatest) const {
    return greatest && owner_.lattice_.below(level, greatest);
  }

  uint32_t &count(Tally &tally) const {
    if (std::exchange(tally.stamp, owner_.stamp_) != owner_.stamp_)
      tally.count = 0;
    return tally.count;
  }

  uint32_t &count(VariableId variable) const {
    return count(owner_.variableTallies_[owner_.variables_.position(variable)]);
  }

  void add(const Atoms &atoms) {
    if (atoms.level)
      owner_.lattice_.joinInto(set_.level, atoms.level);
    for (const VariableId variable : atoms.variables)
      if (count(variable)++ == 0)
        set_.variables.push_back(variable);
  }

  /// Tells relations that one more atom of their upper side is in the set.
  bool notify(const std::vector<uint32_t> &relations) {
    return std::any_of(relations.begin(), relations.end(), [&](uint32_t index) {
      const auto [lower, upper] = owner_.relations_[index];
      const Atoms &needed = owner_.securities_[upper];
      if (++count(owner_.relationTallies_[index]) == needed.variables.size() + bool(needed.level))
        add(owner_.securities_[lower]);
      return goal_ && ++work_ <= shortSearch && reached(*goal_);
    });
  }

  bool reached(const Atoms &goal) const {
    return (!goal.level || holds(goal.level, set_.level)) &&
           std::all_of(goal.variables.begin(), goal.variables.end(),
                       [&](VariableId variable) { return count(variable) > 0; });
  }

  Entailment &owner_;
  Atoms set_;
  const Atoms *goal_ = nullptr;
  size_t work_ = 0;
};

Entailment::Entailment(const Theory &theory, const Lattice &lattice, Securities &securities)
    : variables_(theory.variables), lattice_(lattice), securities_(securities),
      waitingOnVariable_(variables_.size()), variableTallies_(variables_.size()),
      relationTallies_(theory.relations.size()) {
  for (const Relation &relation : theory.relations) {
    const Atoms &upper = securities[securities.of(relation.upper)];
    if (upper.level)
      waitingOnLevel_[upper.level].push_back(relations_.size());
    for (const VariableId variable : upper.variables)
      waitingOnVariable_[variables_.position(variable)].push_back(relations_.size());
    relations_.push_back({securities.of(relation.lower), securities.of(relation.upper)});
  }
  findChains();
}

void Entailment::findChains() {
  Forest::Graph justBelow;
  const auto link = [&](Security upper, Security atom) {
    const uint32_t from = nodes_.try_emplace(upper.index, nodes_.size()).first->second;
    const uint32_t to = nodes_.try_emplace(atom.index, nodes_.size()).first->second;
    justBelow.resize(nodes_.size());
    justBelow[from].push_back(to);
  };
  for (const auto [lower, upper] : relations_) {
    if (const LevelId level = securities_[lower].level)
      link(upper, Securities::of(level));
    for (const VariableId variable : securities_[lower].variables)
      link(upper, securities_.of(variable));
  }
  chains_ = Forest(justBelow);
}

bool Entailment::contains(const Atoms &set, const Atoms &atoms) const {
  return (!atoms.level || (set.level && lattice_.below(atoms.level, set.level))) &&
         std::all_of(atoms.variables.begin(), atoms.variables.end(), [&](VariableId variable) {
           return std::binary_search(set.variables.begin(), set.variables.end(), variable);
         });
}

Atoms Entailment::closureOf(const Atoms &atoms) {
  Closure search(*this, atoms);
  search.grow(nullptr);
  return search.take();
}

/// The closure of `start`, or null if a short search found `goal` in it.
const Atoms *Entailment::closure(Security start, const Atoms *goal) {
  if (const auto cached = closures_.find(start.index); cached != closures_.end())
    return &cached->second;
  Closure search(*this, securities_[start]);
  if (search.grow(goal))
    return nullptr;
  if (cachedAtoms_ > mostCachedAtoms) {
    closures_.clear();
    cachedAtoms_ = 0;
  }
  const Atoms &set = closures_[start.index] = search.take();
  cachedAtoms_ += set.variables.size();
  return &set;
}

/// The cases that need no search: a subset, or two terms on one chain of relations.
bool Entailment::plainlyBelow(Security lower, Security upper) const {
  if (lower == upper || contains(securities_[upper], securities_[lower]))
    return true;
  const auto from = nodes_.find(upper.index);
  const auto to = nodes_.find(lower.index);
  return from != nodes_.end() && to != nodes_.end() && chains_.reaches(from->second, to->second);
}

bool Entailment::below(Security lower, Security upper) {
  if (securities_[lower].variables.size() <= shortSearch)
    return decide(lower, upper);
  const auto [answer, fresh] = wideAnswers_.try_emplace({lower, upper});
  if (fresh)
    answer->second = decide(lower, upper);
  return answer->second;
}

bool Entailment::decide(Security lower, Security upper) {
  const Atoms &goal = securities_[lower];
  if (plainlyBelow(lower, upper))
    return true;
  if (relations_.empty())
    return false;
  const Atoms *set = closure(upper, &goal);
  return !set || contains(*set, goal);
}

Security Entailment::join(Security a, Security b) {
  if (!a || !b)
    return {};
  if (plainlyBelow(b, a) || (!plainlyBelow(a, b) && below(b, a)))
    return a;
  return below(a, b) ? b : securities_.unite(std::array{a, b});
}

std::optional<Inequality> Entailment::contradiction() {
  // Satisfiable theories prove nothing false, and that is the cheaper test.
  if (waitingOnLevel_.empty() || satisfiableWith({}))
    return std::nullopt;
  for (const LevelId level : lattice_.levels())
    if (const LevelId greatest = closure(Securities::of(level), nullptr)->level; greatest != level)
      return Inequality{Securities::of(greatest), Securities::of(level)};
  return std::nullopt;
}

/// Starts each variable at the top and lowers it only as far as it must. If any solution exists,
/// this finds the greatest.
bool Entailment::satisfiableWith(std::span<const Inequality> extra) const {
  if (lattice_.levels().empty())
    return false;
  std::vector<LevelId> values(variables_.size(), Lattice::top());
  std::vector<Inequality> pending(extra.begin(), extra.end());
  pending.insert(pending.end(), relations_.begin(), relations_.end());
  while (!pending.empty()) {
    const Atoms &lower = securities_[pending.back().lower];
    const Atoms &upper = securities_[pending.back().upper];
    pending.pop_back();
    LevelId bound = upper.level ? upper.level : values[variables_.position(upper.variables[0])];
    for (const VariableId variable : upper.variables)
      bound = lattice_.join(bound, values[variables_.position(variable)]);
    if (lower.level && !lattice_.below(lower.level, bound))
      return false;
    for (const VariableId variable : lower.variables) {
      LevelId &value = values[variables_.position(variable)];
      if (lattice_.below(value, bound))
        continue;
      value = lattice_.meet(value, bound);
      if (!value)
        return false;
      pending.insert(pending.end(), extra.begin(), extra.end());
      for (const uint32_t index : waitingOnVariable_[variables_.position(variable)])
        pending.push_back(relations_[index]);
    }
  }
  return true;
}

Entailment *Logic::in(TheoryId theory) {
  if (!theory || core_.theories[theory].faulty)
    return nullptr;
  std::unique_ptr<Entailment> &entailment = entailments_[theory.index];
  if (!entailment)
    entailment = std::make_unique<Entailment>(core_.theories[theory], lattice, securities);
  return entailment.get();
}

} // namespace sintegrity
