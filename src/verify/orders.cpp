// Whether a sort or an auction is right depends only on the order of its numbers, so n of them need
// only n values, and not 2^32.
#include "prover.h"

#include <map>

namespace sintegrity::verify {
namespace {

using symbolic::Interval;

bool isWide(const Node &node) { return node.range.size() > 256; }
bool compares(const Node &node) { return node.op == Node::Less || node.op == Node::Equal; }

/// The operands of which the node's value is one. None if it computes.
std::span<const Part> candidatesOf(const Node &node) {
  if (node.op == Node::Choice || node.op == Node::Element)
    return node.parts.subspan(1);
  return node.op == Node::Least || node.op == Node::Greatest ? node.parts : std::span<const Part>();
}

/// Each wide comparison is made on the ranks of its operands. A term that computes gets any rank
/// that its range allows, whatever it is made from.
class Ranking {
public:
  Ranking(Terms &terms, Term condition)
      : terms_(terms), cone_(terms, std::span(&condition, 1)), isRanked_(cone_.size()),
        isNeeded_(cone_.size()) {
    isNeeded_.back() = true;
    for (size_t i = cone_.size(); i-- > 0;)
      mark(i);
  }

  bool isWorthIt() const { return orders_ >= 3 || (leaves_ > 2 && equalities_ >= 2 * leaves_); }

  Term rewritten() {
    // Between two constants, there is room for every leaf, as far as the numbers have it.
    symbolic::Wide next = 0;
    for (auto entry = ranks_.begin(); entry != ranks_.end(); ++entry) {
      entry->second = int64_t(next);
      if (const auto after = std::next(entry); after != ranks_.end())
        next += std::min<symbolic::Wide>(leaves_ + 1, symbolic::Wide{after->first} - entry->first);
    }
    TermList plain = cone_.order();
    TermList ranked(cone_.size());
    for (size_t i = 0; i < cone_.size(); ++i) {
      const Node &node = terms_[cone_.order()[i]];
      const auto rebuilt = [&](size_t plainOperands) {
        TermList operands;
        for (const Part &part : node.parts)
          operands.push_back(
              (operands.size() < plainOperands ? plain : ranked)[cone_.position(part.term)]);
        return terms_.rebuild(node, operands);
      };
      if (isRanked_[i])
        ranked[i] = candidatesOf(node).empty()
                        ? terms_.variable({ranks_[node.range.low], ranks_[node.range.high]})
                        : rebuilt(node.parts.size() - candidatesOf(node).size());
      if (isNeeded_[i] && !node.parts.empty())
        plain[i] = rebuilt(isWideComparison(node) ? 0 : node.parts.size());
    }
    return plain.back();
  }

private:
  bool isWideComparison(const Node &node) const {
    return compares(node) && (isWide(terms_[node[0]]) || isWide(terms_[node[1]]));
  }

  void mark(size_t position) {
    const Node &node = terms_[cone_.order()[position]];
    const auto set = [&](std::vector<bool> &flags, std::span<const Part> parts) {
      for (const Part &part : parts)
        flags[cone_.position(part.term)] = true;
    };
    if (isNeeded_[position]) {
      set(isWideComparison(node) ? isRanked_ : isNeeded_, node.parts);
      (node.op == Node::Less ? orders_ : equalities_) += isWideComparison(node) ? 1 : 0;
    }
    if (!isRanked_[position])
      return;
    const std::span<const Part> candidates = candidatesOf(node);
    set(isRanked_, candidates);
    if (candidates.empty()) {
      leaves_ += node.op == Node::Constant ? 0 : 1;
      ranks_.insert({{node.range.low, 0}, {node.range.high, 0}});
    } else if (candidates.size() < node.parts.size()) {
      set(isNeeded_, node.parts.first(1));
    } else {
      orders_ += candidates.size() - 1;
    }
  }

  Terms &terms_;
  Cone cone_;
  /// Whether a term is needed as its rank, and as itself.
  std::vector<bool> isRanked_;
  std::vector<bool> isNeeded_;
  /// Of each constant, and each end of a range.
  std::map<int64_t, int64_t> ranks_;
  size_t leaves_ = 0;
  size_t orders_ = 0;
  size_t equalities_ = 0;
};

} // namespace

/// To be above a threshold is an "and" for `min`, and an "or" for `max`, so those compare nothing.
Term differAtThreshold(Terms &terms, Term a, Term b) {
  constexpr ptrdiff_t fewPicks = 4;
  constexpr int64_t fewValues = 4;
  const auto computes = [&](Term each) { return candidatesOf(terms[each]).empty(); };
  const Cone cone(terms, TermList{a, b}, computes);
  if (std::ranges::count_if(cone.order(), std::not_fn(computes)) < fewPicks ||
      terms[a].range.size() <= fewValues)
    return {};
  const Interval left = terms[a].range;
  const Interval right = terms[b].range;
  const Term threshold =
      terms.variable({std::min(left.low, right.low), std::max(left.high, right.high)});
  TermList exceeds;
  for (const Term term : cone.order()) {
    const Node &node = terms[term];
    const std::span<const Part> candidates = candidatesOf(node);
    TermList operands;
    if (candidates.size() < node.parts.size() && !candidates.empty())
      operands.push_back(node[0]);
    for (const Part &each : candidates)
      operands.push_back(exceeds[cone.position(each.term)]);
    exceeds.push_back(candidates.empty() ? terms.less(threshold, term)
                                         : terms.rebuild(node, operands));
  }
  return terms.exclusiveOr({exceeds[cone.position(a)], exceeds[cone.position(b)]});
}

Term withSmallOrders(Terms &terms, Term condition) {
  Ranking ranking(terms, condition);
  return ranking.isWorthIt() ? ranking.rewritten() : Term();
}

} // namespace sintegrity::verify
