#pragma once

#include "formula.h"

namespace sintegrity::infer {

/// The SAT solver, on one formula.
class Oracle {
public:
  /// With `selectable`, the clauses of a tag hold only where its `selector` is assumed.
  explicit Oracle(const Formula &formula, bool selectable = false);

  Lit selector(Tag tag) const { return Lit::of(variables_ + tag.index); }
  void commit(Lit lit);
  bool solve(const Lits &assumptions);
  /// In the last model that was found.
  bool holds(Lit lit) const { return model_[lit.variable()] != lit.negative(); }
  /// After a failure: those of these assumptions that took part in it.
  Lits failed(const Lits &assumptions);

private:
  Solver solver_;
  Budget &budget_;
  uint32_t variables_;
  std::vector<bool> model_;
};

} // namespace sintegrity::infer
