#include "path.h"

#include "oracle.h"

#include <algorithm>

namespace sintegrity::infer {
namespace {

/// Finds premises of one problem that cannot all hold under some assumptions, though any fewer can.
class Shrinker {
public:
  Shrinker(const Problem &problem, Lits assumptions)
      : oracle_(problem.formula, true), problem_(problem), assumed_(std::move(assumptions)) {}

  std::vector<Tag> shrink(const std::vector<Tag> &allowed) {
    std::vector<Tag> cells;
    std::vector<Tag> sends;
    Lits others;
    for (const Tag tag : allowed) {
      if (problem_.origins[tag].kind == Origin::InStep)
        cells.push_back(tag);
      else if (problem_.origins[tag].kind == Origin::Send ||
               problem_.origins[tag].kind == Origin::Disclose)
        sends.push_back(tag);
      else
        others.push_back(oracle_.selector(tag));
    }
    // Where a send itself is secret, so is its data, and the send is the error.
    std::ranges::stable_sort(sends, {}, [&](Tag tag) {
      return std::pair(problem_.origins[tag].action, problem_.origins[tag].kind);
    });
    sends.insert(sends.end(), cells.begin(), cells.end());
    keepEarliest(sends, others);
    // Whatever the solver's own core leaves out can go at once.
    for (others = oracle_.failed(others); !others.empty();) {
      const Lit last = others.back();
      others.pop_back();
      if (clashes(others))
        others = oracle_.failed(others);
      else
        keep(last);
    }
    return kept_;
  }

private:
  bool clashes(Lits selectors) {
    selectors.insert(selectors.begin(), assumed_.begin(), assumed_.end());
    return !oracle_.solve(selectors);
  }

  void keep(Lit selector) {
    oracle_.commit(selector);
    kept_.emplace_back(selector.variable() - problem_.formula.variables());
  }

  /// Keeps the premises that the checker would report first: the earliest failing send, and the
  /// first mismatch of the innermost case. It bisects for the shortest prefix of `tags` that still
  /// clashes, whose last premise is then needed.
  void keepEarliest(std::span<const Tag> tags, const Lits &others) {
    while (!clashes(others) && !tags.empty()) {
      size_t fine = 0;
      for (size_t clashing = tags.size(); fine + 1 < clashing;) {
        const size_t middle = (fine + clashing) / 2;
        Lits selectors = others;
        for (const Tag tag : tags.first(middle))
          selectors.push_back(oracle_.selector(tag));
        (clashes(std::move(selectors)) ? clashing : fine) = middle;
      }
      keep(oracle_.selector(tags[fine]));
      tags = tags.first(fine);
    }
  }

  Oracle oracle_;
  const Problem &problem_;
  Lits assumed_;
  std::vector<Tag> kept_;
};

/// A false bit is a secret: "not below m". It spreads through a clause from the positive literals
/// to the negative ones. Gives the tags in the order in which it reaches them, then the others.
std::vector<Tag> inOrderOfFlow(const Formula &formula, const Lits &assumptions,
                               std::vector<Tag> core) {
  std::sort(core.begin(), core.end());
  const std::vector<Formula::Clause> &clauses = formula.clauses();
  std::vector<std::vector<uint32_t>> waiting(formula.variables());
  std::vector<uint32_t> missing(clauses.size());
  std::deque<uint32_t> ready;
  for (uint32_t id = 0; id < clauses.size(); ++id) {
    if (clauses[id].tag && !std::binary_search(core.begin(), core.end(), clauses[id].tag))
      continue;
    const std::span<const Lit> lits = formula.literals(clauses[id]);
    for (const Lit lit : lits)
      if (!lit.negative()) {
        waiting[lit.variable()].push_back(id);
        ++missing[id];
      }
    // With more negative literals, it is not known which bit is false.
    if (!clauses[id].tag && lits.size() > missing[id] + 1)
      missing[id] = UINT32_MAX;
    if (missing[id] == 0)
      ready.push_back(id);
  }
  const auto spread = [&](Lit lit) {
    if (lit.negative())
      for (const uint32_t id : std::exchange(waiting[lit.variable()], {}))
        if (--missing[id] == 0)
          ready.push_back(id);
  };
  std::for_each(assumptions.begin(), assumptions.end(), spread);
  std::vector<Tag> ordered;
  std::set<Tag> unreached(core.begin(), core.end());
  for (; !ready.empty(); ready.pop_front()) {
    const Formula::Clause &clause = clauses[ready.front()];
    if (unreached.erase(clause.tag) > 0)
      ordered.push_back(clause.tag);
    std::ranges::for_each(formula.literals(clause), spread);
  }
  ordered.insert(ordered.end(), unreached.begin(), unreached.end());
  return ordered;
}

class PathFinder {
public:
  PathFinder(World &world, const Search &search, TheoryId theory)
      : world_(world), search_(search), width_(world.semilattice(theory).width()) {}

  /// Calls may nest deeper than the stack allows, so this keeps its own.
  std::vector<Link> find(const Problem &root) {
    enter(root, {{}, SIZE_MAX}, std::nullopt);
    while (!pending_.empty()) {
      const Pending next = pending_.back();
      pending_.pop_back();
      path_.push_back({next.problem->origins[next.tag], next.within});
      if (path_.back().kind != Origin::Body)
        continue;
      const auto [callee, number] = search_.instance(*next.problem, next.tag);
      const LearntClause &learntClause = callee->learnt[number];
      describe(path_.back(), learntClause);
      if (explained_.insert(learntClause.serial).second)
        enter(*callee, learntClause, path_.size() - 1);
    }
    return std::move(path_);
  }

private:
  struct Pending {
    const Problem *problem;
    Tag tag;
    std::optional<size_t> within;
  };

  /// Explains a learnt clause inside the callee that taught it. Only older clauses may take part,
  /// so the explanation is finite.
  void enter(const Problem &problem, const LearntClause &learntClause,
             std::optional<size_t> within) {
    Lits assumptions;
    for (const Lit lit : learntClause.clause)
      assumptions.push_back(~lit);
    std::vector<Tag> allowed;
    for (const Tag tag : problem.origins.ids()) {
      if (problem.origins[tag].kind == Origin::Body)
        if (const auto [callee, number] = search_.instance(problem, tag);
            callee->learnt[number].serial >= learntClause.serial)
          continue;
      allowed.push_back(tag);
    }
    const std::vector<Tag> core =
        inOrderOfFlow(problem.formula, assumptions, Shrinker(problem, assumptions).shrink(allowed));
    for (auto tag = core.rbegin(); tag != core.rend(); ++tag)
      pending_.push_back({&problem, *tag, within});
  }

  void describe(Link &link, const LearntClause &learntClause) const {
    const size_t terms = world_.variablesOf(link.callee).size();
    for (const Lit lit : learntClause.clause)
      if (const size_t value = (lit.variable() - 1) / width_; value >= terms)
        (lit.negative() ? link.to : link.from) = (value - terms) / 2;
  }

  World &world_;
  const Search &search_;
  size_t width_;
  std::vector<Pending> pending_;
  std::set<size_t> explained_;
  std::vector<Link> path_;
};

} // namespace

std::vector<Link> pathOf(World &world, const Search &search, UseId failed) {
  return PathFinder(world, search, search[failed].theory).find(*search[failed].problem);
}

} // namespace sintegrity::infer
