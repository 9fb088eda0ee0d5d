#pragma once

#include "noise.h"

namespace sintegrity::verify {

/// Rows that decide each coin modulo one number, as enough shares decide a polynomial. So the
/// likelihood of a view is found by solving, however many values the noise has.
class NoiseEquations {
public:
  /// The variables of the rows are all noise. None unless they decide it, and some coin is unfair.
  static std::optional<NoiseEquations> of(Terms &terms, const TermList &rows);

  /// How many values of each coin give a view. With a 0, the view cannot happen.
  std::vector<symbolic::Wide> counts(const std::vector<int64_t> &view) const;
  /// Sets the noise to give a view, if it can.
  bool solve(const std::vector<int64_t> &view, Assignment &noise) const;
  /// The view if one coin could be just past its range.
  std::vector<int64_t> viewPast(size_t coin, const Assignment &noise) const;

  TermList coins;

private:
  NoiseEquations(Terms &terms, int64_t modulus) : terms_(&terms), modulus_(modulus) {}

  /// For each coin, how far above its lowest value is the first one that gives a view.
  std::optional<std::vector<int64_t>> offsets(const std::vector<int64_t> &view) const;

  Terms *terms_;
  int64_t modulus_;
  /// For each coin, a variable for its residue.
  TermList residues_;
  /// The rows over those variables, and the same once they are unmasked.
  TermList rows_;
  TermList unmasked_;
  NoiseChanges changes_;
};

} // namespace sintegrity::verify
