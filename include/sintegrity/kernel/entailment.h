#pragma once

#include "sintegrity/kernel/forest.h"
#include "sintegrity/kernel/security.h"

#include <memory>
#include <unordered_map>

namespace sintegrity {

/// `lower ⊑ upper`
struct Inequality {
  Security lower;
  Security upper;

  bool operator==(const Inequality &) const = default;
};

/// Decides `Ψ ⊩ c ⊑ d` for one theory Ψ: whether `c`'s atoms lie in the closure of `d`'s.
class Entailment {
public:
  Entailment(const Theory &theory, const Lattice &lattice, Securities &securities);

  bool below(Security lower, Security upper);
  bool equal(Security a, Security b) { return below(a, b) && below(b, a); }
  bool equal(Grade a, Grade b) {
    return equal(a.confidentiality, b.confidentiality) && equal(a.integrity, b.integrity);
  }
  /// The join, spelt as one of the two if that is provably the greater.
  Security join(Security a, Security b);
  Grade join(Grade a, Grade b) {
    return {join(a.confidentiality, b.confidentiality), join(a.integrity, b.integrity)};
  }

  /// All atoms below a join of `atoms`. Two terms are equal when these are the same.
  Atoms closureOf(const Atoms &atoms);
  /// Whether each of `atoms` is in a closed `set`.
  bool contains(const Atoms &set, const Atoms &atoms) const;

  /// Two levels that the theory orders and the lattice does not.
  std::optional<Inequality> contradiction();
  /// Whether some levels for the variables satisfy the theory and `extra` too.
  bool satisfiableWith(std::span<const Inequality> extra) const;

private:
  class Closure;
  void findChains();
  bool decide(Security lower, Security upper);
  bool plainlyBelow(Security lower, Security upper) const;
  const Atoms *closure(Security start, const Atoms *goal);

  IdRange<VariableId> variables_;
  const Lattice &lattice_;
  Securities &securities_;
  std::vector<Inequality> relations_;
  /// The relations whose upper side has each variable, and each level.
  std::vector<std::vector<uint32_t>> waitingOnVariable_;
  std::map<LevelId, std::vector<uint32_t>> waitingOnLevel_;
  /// An edge leads from each relation's upper side to each atom of its lower side.
  std::unordered_map<uint32_t, uint32_t> nodes_;
  Forest chains_;
  std::unordered_map<uint32_t, Atoms> closures_;
  size_t cachedAtoms_ = 0;
  /// Answers about joins so wide that to ask at each action would be quadratic.
  std::map<std::pair<Security, Security>, bool> wideAnswers_;

  /// A counter of the current search. One with an older stamp counts as 0, so none has to be
  /// cleared.
  struct Tally {
    uint64_t stamp = 0;
    uint32_t count = 0;
  };
  uint64_t stamp_ = 0;
  std::vector<Tally> variableTallies_;
  std::vector<Tally> relationTallies_;
};

/// The lattice and all that rests on it.
class Logic {
public:
  Logic(const Core &core, Lattice order)
      : lattice(std::move(order)), securities(core, lattice), core_(core),
        entailments_(core.theories.size()) {}
  Logic(const Logic &) = delete;
  Logic &operator=(const Logic &) = delete;

  /// Null if the theory is unknown or faulty.
  Entailment *in(TheoryId theory);

  const Lattice lattice;
  Securities securities;

private:
  const Core &core_;
  std::vector<std::unique_ptr<Entailment>> entailments_;
};

} // namespace sintegrity
