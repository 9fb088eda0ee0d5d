#pragma once

#include "sintegrity/kernel/lattice.h"

#include <map>

namespace sintegrity {

/// The value of a term. None stands for a term with an unknown name, and spreads to all that is
/// made from it.
using Security = Id<struct Atoms>;

/// A join in normal form: the join of its levels, if it has any, and its variables, sorted.
struct Atoms {
  LevelId level;
  std::vector<VariableId> variables;

  bool operator<(const Atoms &other) const {
    if (variables.size() != other.variables.size())
      return variables.size() < other.variables.size();
    return level != other.level ? level < other.level : variables < other.variables;
  }
};

/// The value of a label or a running level: the paper's ⟨c,e⟩.
struct Grade {
  Security confidentiality;
  Security integrity;

  explicit operator bool() const { return confidentiality && integrity; }
  bool operator==(const Grade &) const = default;
};

/// Gives each normal form one id.
class Securities {
public:
  Securities(const Core &core, const Lattice &lattice);

  const Atoms &operator[](Security security) const { return atoms_[security]; }
  bool has(Security security) const { return atoms_.ids().contains(security); }
  static Security of(LevelId level) { return Security(level.index); }
  Security of(VariableId variable) const { return Security(core_.levels.size() + variable.index); }
  Security of(TermId term) const { return term ? ofTerm_[term] : Security(); }
  Grade of(const Label &label) const { return {of(label.confidentiality), of(label.integrity)}; }

  /// Takes in the terms that the program has gained.
  void addTerms();
  Security unite(std::span<const Security> parts);
  /// A term with `terms` in place of `variables`, which must include all of its own.
  Security substitute(Security term, IdRange<VariableId> variables,
                      std::span<const Security> terms);
  /// A term or label of the callee, under the substitution γ that the call makes.
  Security under(const Call &call, TermId term);
  Grade under(const Call &call, const Label &label) {
    return {under(call, label.confidentiality), under(call, label.integrity)};
  }
  /// What the call passes for a variable of the callee's theory.
  Security argument(const Call &call, VariableId variable) const;

  std::string spell(Security security) const;
  /// `[c, e]`, or `[c]` if the two are the same.
  std::string spell(Grade grade) const;

private:
  template <class TermFor> Security substitute(Security term, const TermFor &termFor);

  const Core &core_;
  const Lattice &lattice_;
  Table<Security, Atoms> atoms_;
  std::map<Atoms, Security> compound_;
  Table<TermId, Security> ofTerm_;
};

} // namespace sintegrity
