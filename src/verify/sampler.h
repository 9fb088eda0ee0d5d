// Inputs that are likely to tell: small, equal, and near the constants of the program. Uniform ones
// would never meet a threshold, or guess a password.
#pragma once

#include "problem.h"
#include "sintegrity/support/random.h"

namespace sintegrity::verify {

class Sampler {
public:
  Sampler(const Terms &terms, const Cone &cone, uint64_t seed);

  /// A value for each variable of the cone, in the next style.
  Assignment draw();
  /// Another value, in the present style.
  int64_t valueFor(const Node &variable);
  /// Changes one or two of these variables a little.
  void mutate(Assignment &assignment, const TermList &variables);

  Random random;

private:
  enum Style : uint8_t {
    Zeros,
    Ones,
    Tiny,
    Pool,
    ByRange,
    Small,
    Sparse,
    Magnitudes,
    Uniform,
    Styles
  };

  int64_t notable();

  const Terms &terms_;
  TermList variables_;
  std::vector<int64_t> constants_;
  size_t draws_ = 0;
  Style style_ = Zeros;
  std::vector<int64_t> pool_{0};
};

} // namespace sintegrity::verify
