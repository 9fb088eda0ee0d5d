#pragma once

#include "problem.h"

#include <queue>

namespace sintegrity::infer {

using UseId = Id<struct Use>;

/// A process with one header.
struct Use {
  enum Progress : uint8_t { Open, Solved, Failed };
  ProcId proc;
  TheoryId theory;
  Problem *problem;
  const Bits *header;
  uint32_t depth;
  Progress state = Open;
  /// For each site: the use that it calls, if it enters one.
  std::vector<UseId> callees;
  /// The terms of the other sites, one after another.
  Bits terms;
  /// Each use that has ever called it, and how many calls the current labels make.
  std::vector<UseId> callers;
  uint32_t calls = 0;
};

/// Looks for labels across calls. It solves a caller as if each callee fitted, then each callee
/// under the header that it was given. A callee that fails teaches its callers a clause, and they
/// are solved again. Each such clause rules a header out, so this ends.
class Search {
public:
  /// Which learnt clause a clause is an instance of.
  struct Instance {
    const Problem *callee;
    size_t number;
  };

  Search(World &world, Rules rules) : world_(world), rules_(std::move(rules)) {}

  /// The root's own problem, as a use with no header.
  UseId solve(const Root &root);
  const Use &operator[](UseId id) const { return uses_[id]; }
  size_t size() const { return uses_.size(); }
  /// For a tag of the kind `Body`.
  Instance instance(const Problem &problem, Tag tag) const {
    return instances_.at({&problem, tag});
  }

private:
  struct Shared {
    explicit Shared(Budget &budget) : problem(budget) {}
    Problem problem;
    bool encoded = false;
    std::unordered_map<Bits, UseId> uses;
  };
  UseId call(UseId caller, ProcId callee, Bits header);
  void applyLearntClauses(const Use &use);
  void attempt(UseId id);
  void fail(UseId id, const Lits &core);

  World &world_;
  Rules rules_;
  std::unordered_map<uint64_t, Shared> problems_;
  std::deque<Problem> roots_;
  Table<UseId, Use> uses_;
  /// The deepest first, so that a caller hears from all its callees before it tries again.
  std::priority_queue<std::pair<uint32_t, UseId>> pending_;
  std::map<std::pair<const Problem *, Tag>, Instance> instances_;
  size_t learntCount_ = 0;
};

} // namespace sintegrity::infer
