// The rules for noise.
#pragma once

#include "problem.h"

namespace sintegrity::verify {

/// Each variable of noise that was replaced, in order, with the term that took its place.
using NoiseChanges = std::vector<std::pair<Term, Term>>;

/// Changes variables so that each `(x + coin) % m` in the rows is a plain coin. A change maps the
/// values of one coin onto themselves, whatever the rest is, so each view keeps its likelihood.
NoiseChanges unmask(Terms &terms, TermList &rows, std::set<Term> &noise);
/// Gives the noise the values that it had before those changes.
void undo(Terms &terms, const NoiseChanges &changes, Assignment &assignment);
/// Makes each `x * coin % prime` the plain coin, or 0 where `x` is. Each view keeps its likelihood.
void unblind(Terms &terms, TermList &rows, const std::set<Term> &noise);

/// The variable of noise that a row shows whole, or none.
Term shownCoin(const Terms &terms, Term row, const std::set<Term> &noise);

/// Rows that share no noise with any other row, and so are independent of those.
struct Component {
  std::vector<size_t> rows;
  TermList noise;
};
std::vector<Component> componentsOf(Terms &terms, const TermList &rows,
                                    const std::set<Term> &noise);
/// The parts of a sum, in groups that share none of `variables`: one for each row of a table.
std::vector<Linear> rowsOfSum(Terms &terms, std::span<const Part> parts,
                              const std::set<Term> &variables);

/// How many values some variables have together, if that is at most `most`.
std::optional<uint64_t> countValues(const Terms &terms, const TermList &variables, uint64_t most);
/// The `index`th of those.
std::vector<int64_t> valuesAt(const Terms &terms, const TermList &variables, uint64_t index);
/// Gives the variables those values.
void assign(const Terms &terms, const TermList &variables, uint64_t index, Assignment &assignment);

/// The same problem with no noise that matters, as far as the noise has few enough values. In place
/// of each component, the view has the number of its noises under which the rows equal new
/// variables, which are seen. `isExact` is cleared if some noise is left.
Problem withLikelihoods(Terms &terms, const Problem &problem, bool &isExact);

} // namespace sintegrity::verify
