// The rewrites of comparisons, of conditions and of `? :`.
#include "intervals.h"

#include <map>

namespace sintegrity::symbolic {
namespace {

constexpr Interval bools{0, 1};
/// How far `==` is pushed through `? :`.
constexpr unsigned deepestPush = 16;

/// The parts with a positive factor, and the others negated. Neither has the constant.
std::pair<Linear, Linear> sidesOf(std::span<const Part> parts) {
  std::pair<Linear, Linear> sides;
  for (const Part &part : parts)
    if (part.factor > 0)
      sides.first.parts.push_back(part);
    else
      sides.second.parts.push_back({part.term, reduce(-Wide{part.factor}, 0)});
  return sides;
}

} // namespace

Term Terms::truth(Term a) { return (*this)[a].range.isBool() ? a : negate(equal(a, zero)); }

Term Terms::negate(Term a) {
  a = truth(a);
  const Node &node = (*this)[a];
  if (node.op == Node::Constant)
    return a == zero ? one : zero;
  return node.op == Node::Not ? node[0] : make(Node::Not, bools, {a});
}

/// None if nothing is to be gained.
Term Terms::equalToConstant(Term a, int64_t value, unsigned depth) {
  const Node &node = (*this)[a];
  const Term wanted = constant(value);
  if (node.op == Node::Choice && depth < deepestPush && (known(node[1]) || known(node[2])))
    return choice(node[0], equal(node[1], wanted, depth + 1), equal(node[2], wanted, depth + 1));
  if (node.op != Node::Element)
    return {};
  TermList positions;
  for (size_t i = 1; i < node.parts.size(); ++i)
    if (!known(node[i]))
      return {};
    else if (node[i] == wanted)
      positions.push_back(equal(node[0], constant(int64_t(i) - 1)));
  return any(positions);
}

Term Terms::equal(Term a, Term b, unsigned depth) {
  if (a == b)
    return one;
  const auto areApart = [&](Term x, Term y) {
    return (*this)[x].range.high < (*this)[y].range.low ||
           (*this)[y].range.high < (*this)[x].range.low;
  };
  if (areApart(a, b))
    return zero;
  if ((*this)[a].range.isBool() && (*this)[b].range.isBool())
    return negate(exclusiveOr({a, b}));
  Linear difference = linear({0, {{a}, {b, -1}}});
  if (difference.parts.empty())
    return difference.constant == 0 ? one : zero;
  if (const Part only = difference.parts[0];
      difference.parts.size() == 1 && (*this)[only.term].range.isBool())
    return choice(only.term,
                  constant(int64_t(reduce(Wide{difference.constant} + only.factor, 0) == 0)),
                  constant(int64_t(difference.constant == 0)));
  if (difference.parts[0].factor < 0)
    difference = linear({0, {{b}, {a, -1}}});
  auto [left, right] = sidesOf(difference.parts);
  right.constant = reduce(-Wide{difference.constant}, 0);
  a = flatSum(left);
  b = flatSum(right);
  if (areApart(a, b))
    return zero;
  const Term pushed = known(b) ? equalToConstant(a, *known(b), depth) : Term();
  return pushed ? pushed : make(Node::Equal, bools, {a, b});
}

Term Terms::equal(std::span<const Term> a, std::span<const Term> b) {
  assert(a.size() == b.size());
  TermList each;
  each.reserve(a.size());
  for (size_t i = 0; i < a.size(); ++i)
    each.push_back(equal(a[i], b[i]));
  return all(std::move(each));
}

/// One form for `x < y`, `!(y <= x)` and `x + 1 <= y`. A constant stands on the right. None if a
/// side might wrap.
Term Terms::differenceIsNegative(Term difference) {
  const Node &node = (*this)[difference];
  if (node.range.high < 0 || node.range.low >= 0)
    return node.range.high < 0 ? one : zero;
  if (node.op != Node::Sum)
    return make(Node::Less, bools, {difference, zero});
  if (!granted(SideCondition::LessWithoutOverflow, !node.mayWrap) ||
      std::ranges::count(node.parts, INT64_MIN, &Part::factor) > 0)
    return {};
  if (node.parts.size() == 1 && (*this)[node[0]].range.isBool())
    return node.constant < 0 ? negate(node[0]) : node[0];
  auto [left, right] = sidesOf(node.parts);
  // left + k < right is the negation of right + ~k < left.
  const bool turns = left.parts.empty() || (node.constant < 0 && !right.parts.empty());
  if (turns)
    std::swap(left, right);
  const int64_t offset = turns ? ~node.constant : node.constant;
  if (offset == INT64_MIN)
    return {};
  (right.parts.empty() ? right.constant : left.constant) = right.parts.empty() ? -offset : offset;
  const Term a = flatSum(left);
  const Term b = flatSum(right);
  if (!granted(SideCondition::LessWithoutOverflow, !(*this)[a].mayWrap && !(*this)[b].mayWrap))
    return {};
  const Term below = make(Node::Less, bools, {a, b});
  return turns ? negate(below) : below;
}

Term Terms::less(Term a, Term b) {
  a = flat(a);
  b = flat(b);
  const Interval left = (*this)[a].range;
  const Interval right = (*this)[b].range;
  if (a == b || left.high < right.low || left.low >= right.high)
    return a != b && left.high < right.low ? one : zero;
  const WideInterval difference{Wide{left.low} - right.high, Wide{left.high} - right.low};
  if (granted(SideCondition::LessWithoutOverflow, difference.fits()))
    if (const Term made = differenceIsNegative(flat(subtract(a, b))))
      return made;
  return known(a) ? negate(make(Node::Less, bools, {b, constant(left.low + 1)}))
                  : make(Node::Less, bools, {a, b});
}

TermList Terms::conjuncts(Term term) const {
  const Node &node = (*this)[term];
  if (node.op != Node::All)
    return term == one ? TermList() : TermList{term};
  TermList list;
  list.reserve(node.parts.size());
  for (const Part &part : node.parts)
    list.push_back(part.term);
  return list;
}

/// Whether they say of some term that it is two constants, or that it is none of its values.
bool Terms::excludeEveryValue(const TermList &conditions) const {
  std::map<Term, std::pair<int64_t, int64_t>> equalAndUnequal;
  for (const Term each : conditions) {
    const bool denies = (*this)[each].op == Node::Not;
    const Node &node = (*this)[denies ? (*this)[each][0] : each];
    if (node.op != Node::Equal || !known(node[1]))
      continue;
    auto &[equals, unequals] = equalAndUnequal[node[0]];
    if (denies ? ++unequals == (*this)[node[0]].range.size() : ++equals == 2)
      return true;
  }
  return false;
}

/// Rewrites the first of some sorted conditions that the others say something of. Whether there was
/// one. So `a && !(a && b)` is `a && !b`, and `a && (a ? b : c)` is `a && b`.
bool Terms::simplifyConjuncts(TermList &conditions) {
  const auto has = [&](Term each) { return std::ranges::binary_search(conditions, each); };
  TermList denied;
  for (const Term each : conditions)
    if ((*this)[each].op == Node::Not)
      denied.push_back((*this)[each][0]);
  std::ranges::sort(denied);
  const auto denies = [&](Term each) {
    return (*this)[each].op == Node::Not ? has((*this)[each][0])
                                         : std::ranges::binary_search(denied, each);
  };
  for (Term &each : conditions) {
    const bool isNegated = (*this)[each].op == Node::Not;
    const Term inner = isNegated ? (*this)[each][0] : each;
    const Node &node = (*this)[inner];
    Term simpler;
    if (isNegated && has(inner)) {
      simpler = one;
    } else if (node.op == Node::Choice && (has(node[0]) || denies(node[0]))) {
      simpler = node[has(node[0]) ? 1 : 2];
    } else if (node.op == Node::All) {
      TermList rest = conjuncts(inner);
      meter.spend(rest.size());
      if (std::ranges::any_of(rest, denies))
        simpler = zero;
      else if (std::erase_if(rest, has) > 0)
        simpler = all(rest);
    }
    if (simpler) {
      each = isNegated ? negate(simpler) : simpler;
      return true;
    }
  }
  return false;
}

Term Terms::all(TermList conditions) {
  do {
    for (const Term each : std::exchange(conditions, {})) {
      const TermList parts = conjuncts(truth(flat(each)));
      conditions.insert(conditions.end(), parts.begin(), parts.end());
    }
    meter.spend(4 * conditions.size());
    std::ranges::sort(conditions);
    conditions.erase(std::unique(conditions.begin(), conditions.end()), conditions.end());
    if (conditions.size() < 2 || conditions[0] == zero)
      return conditions.empty() ? one : conditions[0];
  } while (simplifyConjuncts(conditions));
  return excludeEveryValue(conditions) ? zero : make(Node::All, bools, conditions);
}

Term Terms::any(TermList conditions) {
  for (Term &each : conditions)
    each = negate(each);
  return negate(all(std::move(conditions)));
}

Term Terms::boolChoice(Term condition, Term yes, Term no) {
  if (yes == one || yes == condition)
    return any({condition, no});
  if (no == zero || no == condition)
    return all({condition, yes});
  if (yes == zero || no == one)
    return yes == zero ? all({negate(condition), no}) : any({negate(condition), yes});
  if (yes == negate(no))
    return exclusiveOr({condition, no});
  return make(Node::Choice, bools, {condition, flat(yes), flat(no)});
}

/// `a < b ? a : b` is `min(a, b)`. None if it is nothing of the kind.
Term Terms::extremeChoice(Term condition, Term yes, Term no) {
  const auto isShort = [&](Term each) {
    return !isLongSum(each) && ((*this)[each].op != Node::Sum ||
                                std::ranges::none_of((*this)[each].parts, [&](const Part &part) {
                                  return isLongSum(part.term);
                                }));
  };
  if ((*this)[condition].op != Node::Less || !isShort(yes) || !isShort(no))
    return {};
  const Term below = less(yes, no);
  const Term above = less(no, yes);
  if (condition == below || condition == negate(above))
    return extreme(Node::Least, {yes, no});
  return condition == above || condition == negate(below) ? extreme(Node::Greatest, {yes, no})
                                                          : Term();
}

/// `c ? s + x : s + y` is `s + (c ? x : y)`. None if the arms share nothing.
Term Terms::factoredChoice(Term condition, Term yes, Term no) {
  if ((*this)[yes].op != Node::Sum && (*this)[no].op != Node::Sum && !(known(yes) && known(no)))
    return {};
  // A long sum that both arms hold cancels without being opened.
  const Linear difference = linear({0, {{subtract(yes, no)}}});
  if (difference.parts.empty())
    return sum({0, {{no}, {condition, difference.constant}}});
  const auto partsOf = [&](Term arm) {
    const Node &node = (*this)[arm];
    return node.op == Node::Sum ? std::vector(node.parts.begin(), node.parts.end())
                                : std::vector{Part{arm}};
  };
  const std::vector<Part> left = partsOf(yes);
  const std::vector<Part> right = partsOf(no);
  // Of long sums, it would take too long to find which parts each arm has.
  const auto isLong = [&](const Part &part) { return isLongSum(part.term); };
  if (std::ranges::any_of(left, isLong) || std::ranges::any_of(right, isLong)) {
    auto [gained, lost] = sidesOf(difference.parts);
    gained.constant = difference.constant;
    return add(subtract(no, sum(lost)), unsharedChoice(condition, sum(gained), sum(lost)));
  }
  Linear shared{(*this)[yes].op == Node::Sum && (*this)[no].op == Node::Sum &&
                        (*this)[yes].constant == (*this)[no].constant
                    ? (*this)[yes].constant
                    : 0};
  std::ranges::set_intersection(left, right, std::back_inserter(shared.parts),
                                [](const Part &a, const Part &b) {
                                  return a.term != b.term ? a.term < b.term : a.factor < b.factor;
                                });
  if (shared.parts.empty())
    return {};
  // A constant that only one arm has stays with the shared parts if the other arm has nothing else.
  if (right.size() == shared.parts.size() && (*this)[no].op == Node::Sum)
    shared.constant = (*this)[no].constant;
  else if (left.size() == shared.parts.size() && (*this)[yes].op == Node::Sum)
    shared.constant = (*this)[yes].constant;
  const Term common = sum(shared);
  return add(common, unsharedChoice(condition, subtract(yes, common), subtract(no, common)));
}

/// An arm that is 0 comes last, so that `c ? (d ? x : 0) : 0` can be `c && d ? x : 0`.
Term Terms::plainChoice(Term condition, Term yes, Term no) {
  yes = flat(yes);
  no = flat(no);
  if ((*this)[yes].range.isBool() && (*this)[no].range.isBool())
    return boolChoice(condition, yes, no);
  if (yes == zero) {
    std::swap(yes, no);
    condition = negate(condition);
  }
  if (const Node &inner = (*this)[yes];
      no == zero && inner.op == Node::Choice && inner[2] == zero) {
    condition = all({condition, inner[0]});
    yes = inner[1];
  }
  if (known(condition))
    return condition == one ? yes : no;
  return make(Node::Choice, hull((*this)[yes].range, (*this)[no].range), {condition, yes, no});
}

Term Terms::unsharedChoice(Term condition, Term yes, Term no) {
  const Term made = extremeChoice(condition, yes, no);
  return made ? made : plainChoice(condition, yes, no);
}

Term Terms::choice(Term condition, Term yes, Term no) {
  condition = truth(flat(condition));
  if (known(condition))
    return condition == one ? yes : no;
  if ((*this)[condition].op == Node::Not)
    return choice((*this)[condition][0], no, yes);
  const auto given = [&](Term arm, bool holds) {
    const Node &node = (*this)[arm];
    if (node.op != Node::Choice)
      return arm;
    const bool isNegated = (*this)[node[0]].op == Node::Not;
    return (isNegated ? (*this)[node[0]][0] : node[0]) == condition
               ? node[holds != isNegated ? 1 : 2]
               : arm;
  };
  yes = given(yes, true);
  no = given(no, false);
  if (yes == no)
    return yes;
  if ((*this)[yes].range.isBool() && (*this)[no].range.isBool())
    return boolChoice(condition, yes, no);
  const Term made = factoredChoice(condition, yes, no);
  return made ? made : unsharedChoice(condition, yes, no);
}

} // namespace sintegrity::symbolic
