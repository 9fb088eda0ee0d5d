#include "ladder.h"

namespace sintegrity::verify {
namespace {

class Shrinker {
public:
  Shrinker(const Terms &terms, Pair &pair, size_t patience,
           const std::function<bool(Pair &)> &refutes)
      : terms_(terms), pair_(pair), patience_(patience), refutes_(refutes) {}

  /// Takes the values that `change` gives each variable, for as many as it can: first for all, then
  /// for each half, and so on. Whether it took any.
  template <class Change> bool apply(const TermList &variables, const Change &change) {
    TermList affected;
    for (const Term each : variables)
      if (change(terms_[each], valuesOf(each)) != valuesOf(each))
        affected.push_back(each);
    bool took = false;
    std::deque<std::span<const Term>> pending{affected};
    for (; !pending.empty() && !affected.empty() && patience_ > 0;
         pending.pop_front(), --patience_) {
      const std::span<const Term> part = pending.front();
      Pair candidate = pair_;
      for (const Term each : part)
        for (size_t side = 0; side < 2; ++side)
          candidate[side].set(terms_[each], change(terms_[each], valuesOf(each))[side]);
      if (refutes_(candidate)) {
        pair_ = std::move(candidate);
        took = true;
      } else if (part.size() > 1) {
        pending.insert(pending.end(),
                       {part.last(part.size() / 2), part.first((part.size() + 1) / 2)});
      }
    }
    return took;
  }

private:
  std::array<int64_t, 2> valuesOf(Term variable) const {
    return {pair_[0].of(terms_[variable]), pair_[1].of(terms_[variable])};
  }

  const Terms &terms_;
  Pair &pair_;
  size_t patience_;
  const std::function<bool(Pair &)> &refutes_;
};

} // namespace

void shrink(const Terms &terms, const TermList &variables, Pair &pair, size_t patience,
            const std::function<bool(Pair &)> &refutes) {
  using Values = std::array<int64_t, 2>;
  const auto both = [](int64_t value) { return Values{value, value}; };
  Shrinker shrinker(terms, pair, patience, refutes);
  for (bool shrunk = true; shrunk;) {
    shrunk = shrinker.apply(variables, [&](const Node &, Values now) { return both(now[0]); });
    shrunk |= shrinker.apply(variables,
                             [&](const Node &each, Values) { return both(each.range.clamp(0)); });
    for (const int64_t divisor : {INT64_MAX, int64_t{256}, int64_t{2}})
      shrunk |= shrinker.apply(variables, [&](const Node &each, Values now) {
        for (int64_t &value : now)
          value = each.range.clamp(value / divisor + (value > 0 && value % divisor != 0 ? 1 : 0));
        return now;
      });
  }
}

} // namespace sintegrity::verify
