// Chooses which premise of a conflict to report, and looks past it for others.
#include "blame.h"

#include "path.h"

#include <algorithm>
#include <functional>

namespace sintegrity::infer {
namespace {

/// How many premises to try leaving out. Each try solves the whole program again.
constexpr size_t mostSuspects = 3;

/// A programmer gets an action wrong more often than the policy. Higher is likelier.
int suspicion(const Link &link) {
  switch (link.kind) {
  case Origin::InStep: return 6;
  case Origin::Send:
  case Origin::Disclose:
  case Origin::Protocol: return 5;
  case Origin::Carry:
  case Origin::Forward: return 4;
  case Origin::Regrade:
  case Origin::Child:
  case Origin::Pass:
  case Origin::Theory: return 3;
  case Origin::Learn:
  case Origin::Derive:
  case Origin::Branch:
  case Origin::Body: return -1;
  default: return link.action && !link.ofMessage ? 2 : !link.isWritten() ? 1 : 0;
  }
}

class Blamer {
public:
  Blamer(World &world, Rules &rules, const Root &root)
      : world_(world), program_(world.program), rules_(rules), root_(root) {}

  /// A conflict that `ifc` alone has comes first, as that pass does.
  std::optional<Conflict> next() {
    for (const bool sync : {false, true}) {
      Rules rules = rules_;
      rules.sync = sync;
      std::optional<Conflict> conflict = conflictUnder(rules);
      if (!conflict)
        continue;
      if (!sync && !conflict->path.empty())
        blameSwappedCall(*conflict, rules);
      setAside(*conflict);
      const bool outOfStep =
          !conflict->path.empty() && conflict->path[conflict->blamed].kind == Origin::InStep;
      return outOfStep ? whyNotDropped(std::move(*conflict), rules) : conflict;
    }
    return std::nullopt;
  }

private:
  std::optional<Conflict> conflictUnder(const Rules &rules) {
    Search search(world_, rules);
    const UseId root = search.solve(root_);
    if (search[root].state != Use::Failed)
      return std::nullopt;
    Conflict conflict{root_.proc, pathOf(world_, search, root)};
    conflict.blamed = blame(conflict.path, rules);
    return conflict;
  }

  ast::StepId stepOf(ActionId action) const { return program_.originOf(action).step; }

  /// A call that passes channels in another order than its twin may make good code leak. Then that
  /// call is the mistake: as branches out of step if they are, and else as the way of the secret.
  void blameSwappedCall(Conflict &conflict, const Rules &rules) {
    const auto call = std::ranges::find_if(conflict.path, [&](const Link &link) {
      return link.kind == Origin::Body && link.action &&
             swappedTwinOf(program_, link.proc, link.action);
    });
    if (call == conflict.path.end())
      return;
    const ast::StepId step = stepOf(call->action);
    Rules other = rules;
    other.skipped.insert(step);
    if (const std::optional<Conflict> rest = conflictUnder(other);
        rest && (rest->path.empty() || Rules::keyOf(program_, rest->path[rest->blamed]) ==
                                           Rules::keyOf(program_, conflict.path[conflict.blamed])))
      return;
    rules_.skipped.insert(step);
    conflict.blamed = call - conflict.path.begin();
    other.sync = true;
    if (std::optional<Conflict> mismatch = conflictUnder(other);
        mismatch && !mismatch->path.empty())
      if (const Link &link = mismatch->path[mismatch->blamed];
          link.kind == Origin::InStep && (stepOf(link.left) == step || stepOf(link.right) == step))
        conflict = std::move(*mismatch);
  }

  /// Shortens a conflict of `sync`, which in full refutes every way to keep in step. It keeps the
  /// reason why one of the two mismatched actions cannot be dropped, or else just the secret's
  /// source.
  Conflict whyNotDropped(Conflict whole, Rules rules) {
    const Link mismatch = whole.path[whole.blamed];
    rules.sync = false;
    rules.supposed = mismatch;
    if ((rules.supposed->dropped = droppable(mismatch))) {
      Search search(world_, rules);
      if (const UseId root = search.solve(root_); search[root].state == Use::Failed) {
        std::vector<Link> path = pathOf(world_, search, root);
        const size_t blamed = std::ranges::find(path, Origin::InStep, &Link::kind) - path.begin();
        if (blamed < path.size())
          return {root_.proc, std::move(path), blamed};
      }
    }
    whole.path.resize(whole.blamed + 1);
    return whole;
  }

  /// Which of two mismatched actions a rule of ~ might drop: a send, or else a call. None if the
  /// other is a receive, which would still be unmatched.
  ActionId droppable(const Link &mismatch) const {
    if (const ActionId surplus = surplusAt(
            program_, {mismatch.action, mismatch.left, mismatch.right, mismatch.branches}))
      return program_.actions[surplus].receives() ? ActionId() : surplus;
    const std::array sides{mismatch.left, mismatch.right};
    if (std::ranges::any_of(sides, [&](ActionId id) { return program_.movesCell(id); }))
      return {};
    ActionId call;
    bool receives = false;
    for (const ActionId id : sides) {
      const Action &action = program_.actions[id];
      if (action.sends())
        return id;
      receives |= action.receives();
      call = !call && action.call ? id : call;
    }
    return receives ? ActionId() : call;
  }

  /// Which premise to report: the most suspect kind, and the last of that kind on the path. Among
  /// sends and forwards, it prefers a premise whose removal lets labels fit.
  size_t blame(const std::vector<Link> &path, const Rules &rules) {
    std::vector<size_t> suspects;
    for (size_t i = path.size(); i-- > 0;)
      suspects.push_back(i);
    std::stable_sort(suspects.begin(), suspects.end(),
                     [&](size_t a, size_t b) { return suspicion(path[a]) > suspicion(path[b]); });
    if (suspects.empty())
      return 0;
    const size_t likeliest = suspects.front();
    if (path[likeliest].kind == Origin::InStep) {
      const auto mismatch = [&](size_t i) {
        return path[i].kind == Origin::InStep && path[i].action == path[likeliest].action;
      };
      std::erase_if(suspects, std::not_fn(mismatch));
      return *std::min_element(suspects.begin(), suspects.end(), [&](size_t a, size_t b) {
        return std::pair(path[a].left, path[a].right) < std::pair(path[b].left, path[b].right);
      });
    }
    std::erase_if(suspects, [&](size_t i) { return suspicion(path[i]) < 4; });
    // What is too secret for a message's own level raises the integrity of its channel. A later
    // send may fail by that, but is not the cause.
    if (const Link *bound = boundOfMessage(path))
      for (const size_t i : suspects)
        if (path[i].action == bound->action)
          return i;
    for (size_t i = 0; suspects.size() > 1 && i < std::min(suspects.size(), mostSuspects); ++i) {
      Rules without = rules;
      without.waived.insert(Rules::keyOf(program_, path[suspects[i]]));
      if (Search search(world_, without); search[search.solve(root_)].state == Use::Solved)
        return suspects[i];
    }
    return likeliest;
  }

  /// Sets aside the receives that lead up to a send, back to the last send on its channel before
  /// the secret came in. False if that was in another process.
  bool forgetSecret(const std::vector<Link> &path, const Link &send) {
    const auto learn = std::find_if(path.rbegin(), path.rend(), [&](const Link &link) {
      return link.kind == Origin::Learn && link.proc == send.proc && link.action < send.action;
    });
    if (learn == path.rend() || learn->integrity)
      return false;
    const size_t before = rules_.waived.size();
    for (ActionId id = send.action; id; id = program_.actions[id].previous) {
      if (id < learn->action && areAlike(program_, id, send.action))
        break;
      if (program_.actions[id].receives())
        rules_.waived.insert(Rules::keyOf(program_, {Origin::Learn, false, send.proc, id}));
    }
    return rules_.waived.size() > before;
  }

  /// Waives a reported conflict, so that the next search finds a different mistake. The rest of its
  /// process is excused, except for sends that follow another secret.
  void setAside(const Conflict &conflict) {
    if (conflict.path.empty())
      return;
    const Link &blamed = conflict.path[conflict.blamed];
    const bool forgets = blamed.kind == Origin::Send && forgetSecret(conflict.path, blamed);
    if (blamed.proc)
      (forgets || blamed.kind == Origin::Disclose ? rules_.excusedButSends : rules_.excused)
          .insert(program_.originOf(blamed.proc).definition);
    for (const Link &link : conflict.path)
      if (&link == &blamed ? !forgets : !link.isWritten() && link.kind != Origin::Learn)
        rules_.waived.insert(Rules::keyOf(program_, link));
  }

  World &world_;
  const Program &program_;
  Rules &rules_;
  const Root &root_;
};

} // namespace

std::optional<Conflict> nextConflict(World &world, Rules &rules, const Root &root) {
  return Blamer(world, rules, root).next();
}

} // namespace sintegrity::infer
