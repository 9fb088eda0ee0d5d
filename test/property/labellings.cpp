// What the short form means, by brute force.
#include "model.h"

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <utility>

namespace model {
namespace {

/// A process, then both halves of each label of its header.
using Use = std::vector<Term>;

Use useOf(size_t index, const Proc &proc) {
  Use use{Term(index), proc.start.c, proc.start.e};
  for (const Binding &binding : proc.header)
    use.insert(use.end(), {binding.label.c, binding.label.e});
  return use;
}

class Enumerator {
public:
  explicit Enumerator(const Program &program) : program_(program) {
    for (size_t c = 0; c < program.levels.size(); ++c)
      for (size_t e = 0; e < program.levels.size(); ++e)
        if (proves(program, {}, level(e), level(c)))
          labels_.push_back({level(c), level(e)});
  }

  /// The greatest fixed point: a use is taken to fit until it is seen not to.
  std::optional<bool> fits() {
    for (size_t known = SIZE_MAX; std::exchange(known, unfit_.size()) != unfit_.size();) {
      assumed_.clear();
      found_ = std::any_of(labels_.begin(), labels_.end(), [&](Label start) {
        Proc main = program_.procs[0];
        main.start = start;
        return fits(0, main);
      });
      if (!found_)
        break;
    }
    return tries_ > mostTries ? std::nullopt : std::optional(found_);
  }

private:
  static constexpr size_t mostTries = 3'000;

  bool fits(size_t index, const Proc &proc) {
    const Use use = useOf(index, proc);
    if (unfit_.contains(use) || !assumed_.insert(use).second)
      return !unfit_.contains(use);
    // Counts through the labels that the calls leave open, as through the digits of a number.
    for (std::vector<size_t> digits; ++tries_ <= mostTries;) {
      if (fitsWith(proc, digits))
        return true;
      size_t i = 0;
      for (; i < digits.size() && ++digits[i] == labels_.size(); ++i)
        digits[i] = 0;
      if (i == digits.size())
        break;
    }
    unfit_.insert(use);
    return false;
  }

  /// Checks one body, with a stub for each use that it calls; then those uses.
  bool fitsWith(Proc proc, std::vector<size_t> &digits) {
    std::vector<std::pair<size_t, Proc>> callees;
    std::map<int, Label> labels;
    for (const Binding &binding : proc.header)
      labels[binding.channel] = binding.label;
    size_t used = 0;
    const auto choose = [&] {
      digits.resize(std::max(digits.size(), ++used));
      return labels_[digits[used - 1]];
    };
    const std::function<void(Action &)> walk = [&](Action &action) {
      if (action.kind == Action::Receive)
        labels[action.other] = labels[action.channel];
      if (action.kind == Action::Spawn) {
        Proc callee = program_.procs[action.callee];
        const bool forwarded =
            action.next[0].kind == Action::Forward && action.next[0].other == action.other;
        labels[action.other] = callee.header[0].label = forwarded ? proc.header[0].label : choose();
        for (size_t i = 0; i < action.arguments.size(); ++i)
          callee.header[i + 1].label = labels[action.arguments[i]];
        callee.start = choose();
        action.callee = 1 + place(callees, action.callee, callee);
      }
      std::for_each(action.next.begin(), action.next.end(), walk);
    };
    walk(proc.body);
    Program piece{program_.levels, {{}}, program_.types, {proc}, {}};
    for (const auto &[index, callee] : callees) {
      piece.procs.push_back(callee);
      piece.procs.back().body = idleBody(piece.procs.size() - 1, callee, 0);
    }
    return verdict(piece) == "accepted" &&
           std::all_of(callees.begin(), callees.end(),
                       [&](const auto &callee) { return fits(callee.first, callee.second); });
  }

  /// Equal uses are one copy.
  static size_t place(std::vector<std::pair<size_t, Proc>> &callees, size_t index,
                      const Proc &callee) {
    for (size_t i = 0; i < callees.size(); ++i)
      if (useOf(callees[i].first, callees[i].second) == useOf(index, callee))
        return i;
    callees.emplace_back(index, callee);
    return callees.size() - 1;
  }

  const Program &program_;
  std::vector<Label> labels_;
  std::set<Use> assumed_;
  std::set<Use> unfit_;
  size_t tries_ = 0;
  bool found_ = false;
};

} // namespace

std::optional<bool> someLabellingFits(const Program &program) { return Enumerator(program).fits(); }

Program monomorphic(const Program &program) {
  const auto asLevel = [&](Term term) {
    unsigned principals = 0;
    for (size_t i = 0; i < program.levels.size(); ++i)
      principals |= term & level(i) ? program.levels[i] : 0;
    return level(std::find(program.levels.begin(), program.levels.end(), principals) -
                 program.levels.begin());
  };
  Program result{program.levels, {{}}, program.types, {}, {}};
  std::vector<std::pair<size_t, std::vector<Term>>> instances{{0, program.execTerms}};
  for (size_t i = 0; i < instances.size(); ++i) {
    const std::vector<Term> levels = instances[i].second;
    const auto replace = [&](Label &label) {
      label = {asLevel(substitute(label.c, levels)), asLevel(substitute(label.e, levels))};
    };
    const std::function<void(Action &)> relink = [&](Action &action) {
      if (action.kind == Action::Spawn) {
        for (Term &term : action.terms)
          term = asLevel(substitute(term, levels));
        const std::pair instance{action.callee, std::exchange(action.terms, {})};
        action.callee = std::find(instances.begin(), instances.end(), instance) - instances.begin();
        if (action.callee == instances.size())
          instances.push_back(instance);
      }
      std::for_each(action.next.begin(), action.next.end(), relink);
    };
    Proc &proc = result.procs.emplace_back(program.procs[instances[i].first]);
    proc.theory = 0;
    replace(proc.start);
    for (Binding &binding : proc.header)
      replace(binding.label);
    relink(proc.body);
  }
  return result;
}

} // namespace model
