#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/support/budget.h"

namespace sintegrity {

/// A place that data goes through: an assignment, or a condition around one.
struct Hop {
  Span span;
  /// None for a condition, and for a value that goes into no variable.
  Name assigned;
  bool isCondition = false;
};

using TrailId = Id<struct Trail>;

/// What some data is made from, and by which way.
struct Dependency {
  /// As it was before the pure steps began. None stands for the running level.
  ast::LocalId variable;
  TrailId trail;
};

/// A set of dependencies, ordered by variable.
using Reads = IdRange<Id<Dependency>>;

/// The hops of a dependency, as a list from the last to the first.
struct Trail {
  TrailId before;
  Hop hop;
  uint32_t length = 1;
};

/// Keeps what depends on what, over one run of pure steps. Levels need only the variables; the
/// trails are for messages.
class Dependencies {
public:
  explicit Dependencies(Budget &budget) : budget_(budget) {}

  std::span<const Dependency> operator[](Reads reads) const { return all_.slice(reads); }

  Reads on(ast::LocalId variable) { return all_.since(all_.add({variable, {}}).index); }
  /// Of two ways from one variable, it keeps the shorter.
  Reads unite(Reads a, Reads b);
  Reads through(Reads reads, const Hop &hop);

  /// In the order of the flow.
  std::vector<Hop> hops(TrailId trail) const;

  void clear() {
    all_.truncate(0);
    trails_.truncate(0);
  }

private:
  uint32_t lengthOf(TrailId trail) const { return trail ? trails_[trail].length : 0; }

  Budget &budget_;
  Table<Id<Dependency>, Dependency> all_;
  Table<TrailId, Trail> trails_;
};

} // namespace sintegrity
