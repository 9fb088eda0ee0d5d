#include "sweep.h"

#include "congruence.h"
#include "knowledge.h"
#include "noise.h"
#include "prover.h"
#include "sampler.h"

namespace sintegrity::verify {
namespace {

constexpr size_t mostCandidates = 3;
constexpr size_t mostCounterexamples = 64;
/// After this many pairs that the solver could not settle, only whole terms of the view are tried.
constexpr size_t mostSetbacks = 3;

class Sweeper {
public:
  Sweeper(Terms &terms, Meter &solving, std::set<Term> &refuted, Problem &problem, uint64_t work)
      : terms_(terms), problem_(problem), work_(work), prover_(terms, solving),
        cutProver_(terms, solving), refuted_(refuted), congruence_(terms),
        knowledge_(terms, problem), open_(knowledge_.open(true)), view_(terms, open_),
        policy_(terms, problem.granted), whole_(terms, concatenate(open_, problem.granted)),
        merged_(whole_.order()), signatures_(whole_.size()) {}

  void run() {
    takeSamples();
    std::map<uint64_t, std::vector<size_t>> classes;
    Substitution proved;
    TermList known;
    for (size_t i = 0; i < whole_.size(); ++i) {
      const Term term = whole_.order()[i];
      merged_[i] = rebuilt(term);
      if (!signatures_[i].varies)
        continue;
      std::vector<size_t> &earlier = classes[signatures_[i].hash];
      const Term twin = findTwin(i, earlier);
      if (!twin) {
        earlier.push_back(i);
        continue;
      }
      proved[term.index] = merged_[i] = twin;
      // The twin's form may not show that it follows from the grants.
      if (knowledge_.knows(term))
        known.push_back(twin);
    }
    for (TermList *list : {&problem_.view, &problem_.sufficient, &problem_.granted})
      *list = Cone(terms_, *list).substitute(proved);
    problem_.granted = concatenate(problem_.granted, known);
  }

private:
  /// A condition and its negation have one hash.
  struct Signature {
    uint64_t hash = 0;
    int64_t first = 0;
    bool varies = false;
  };

  void takeSamples() {
    const size_t samples = std::clamp<size_t>(4'000'000 / whole_.size(), 32, 512);
    Sampler sampler(terms_, whole_, 2);
    for (size_t sample = 0; sample < samples; ++sample) {
      const std::vector<int64_t> values = whole_.evaluate(sampler.draw());
      for (size_t i = 0; i < values.size(); ++i) {
        Signature &signature = signatures_[i];
        signature.first = sample == 0 ? values[i] : signature.first;
        signature.varies |= values[i] != signature.first;
        signature.hash =
            (signature.hash + uint64_t(normalized(i, values[i]))) * 0x9e3779b97f4a7c15U;
        signature.hash ^= signature.hash >> 31U;
      }
    }
  }

  bool isFlipped(size_t position) const {
    return signatures_[position].first == 1 && terms_[whole_.order()[position]].range.isBool();
  }
  int64_t normalized(size_t position, int64_t value) const {
    return isFlipped(position) ? value ^ 1 : value;
  }

  Term rebuilt(Term term) {
    const Node &node = terms_[term];
    TermList operands;
    for (const Part &part : node.parts)
      operands.push_back(merged_[whole_.position(part.term)]);
    return std::ranges::equal(operands, node.parts, {}, {}, &Part::term)
               ? term
               : terms_.flat(terms_.rebuild(node, operands));
  }

  /// An earlier term of the other side that is proved to be the same, or none.
  Term findTwin(size_t position, const std::vector<size_t> &earlier) {
    const Term term = whole_.order()[position];
    if (view_.contains(term) && policy_.contains(term))
      return {};
    size_t tried = 0;
    for (const size_t other : earlier) {
      const Term candidate = whole_.order()[other];
      const bool flips = isFlipped(position) != isFlipped(other);
      terms_.meter.spend(4 + counterexamples_.size());
      if (!(view_.contains(term) ? policy_ : view_).contains(candidate) ||
          (flips && !terms_[candidate].range.isBool()) ||
          std::ranges::any_of(counterexamples_, [&](const std::vector<int64_t> &values) {
            return normalized(position, values[position]) != normalized(other, values[other]);
          }))
        continue;
      const Term twin = flips ? terms_.negate(merged_[other]) : merged_[other];
      const bool isWhole =
          std::ranges::count(open_, term) + std::ranges::count(open_, candidate) > 0;
      if (twin == merged_[position] ||
          ((isWhole || setbacks_ < mostSetbacks) && areEqual(merged_[position], twin)))
        return twin;
      if (++tried == mostCandidates)
        break;
    }
    return {};
  }

  /// Once congruence has done its work, each test of two wide words may be any bool.
  bool isRefutedByCongruence(Term condition) {
    const Term congruent = congruence_.applyTo(condition);
    if (congruent == condition)
      return false;
    const auto isTest = [&](Term each) {
      const Node &node = terms_[each];
      return node.op == Node::Equal &&
             (terms_[node[0]].op == Node::Variable || terms_[node[1]].op == Node::Variable);
    };
    const Cone cone(terms_, std::span(&congruent, 1), isTest);
    Substitution cuts;
    // In this order, one round's question starts as the last one's did, so what was learnt serves.
    for (const Term user : cone.order())
      for (const Part &part : terms_[user].parts)
        if (!isTest(user) && isTest(part.term) && !cuts.contains(part.term.index)) {
          if (bools_.size() == cuts.size())
            bools_.push_back(terms_.variable({0, 1}));
          cuts.emplace(part.term.index, bools_[cuts.size()]);
        }
    Assignment ignored;
    return cutProver_.decide(cone.substitute(cuts)[0], work_, ignored) == Answer::Unsatisfiable;
  }

  /// Two sums over a table are equal if their parts for each row are: those that share secrets.
  bool areEqualRowByRow(Term a, Term b) {
    const Linear difference = terms_.linear({0, {{a}, {b, -1}}});
    const std::vector<Linear> rows = rowsOfSum(terms_, difference.parts, problem_.secrets);
    if (rows.size() <= 2)
      return false;
    Linear rest{difference.constant};
    for (const Linear &row : rows) {
      const Term own = terms_.flat(terms_.sum(row));
      const Term value = terms_.constant(evaluate(terms_, std::span(&own, 1), {})[0]);
      if (Assignment ignored; prover_.decide(terms_.negate(terms_.equal(own, value)), work_,
                                             ignored) != Answer::Unsatisfiable)
        return false;
      rest.parts.push_back({value});
    }
    return terms_.sum(rest) == Terms::zero;
  }

  bool areEqual(Term a, Term b) {
    const Term differ = terms_.negate(terms_.equal(a, b));
    if (refuted_.contains(differ) || areEqualRowByRow(a, b) || isRefutedByCongruence(differ)) {
      refuted_.insert(differ);
      return true;
    }
    Assignment model;
    const Term simpler = differAtThreshold(terms_, a, b);
    const Answer answer = prover_.decide(simpler ? simpler : differ, work_, model);
    if (answer == Answer::Unsatisfiable)
      refuted_.insert(differ);
    setbacks_ += answer == Answer::Unknown ? 1 : 0;
    if (answer == Answer::Satisfiable && counterexamples_.size() < mostCounterexamples &&
        counterexamples_.size() * whole_.size() < 8'000'000)
      counterexamples_.push_back(whole_.evaluate(model));
    return answer == Answer::Unsatisfiable;
  }

  Terms &terms_;
  Problem &problem_;
  uint64_t work_;
  Prover prover_;
  Prover cutProver_;
  TermList bools_;
  std::set<Term> &refuted_;
  Congruence congruence_;
  Knowledge knowledge_;
  TermList open_;
  Cone view_;
  Cone policy_;
  Cone whole_;
  /// By position in `whole_`.
  TermList merged_;
  std::vector<Signature> signatures_;
  std::vector<std::vector<int64_t>> counterexamples_;
  size_t setbacks_ = 0;
};

} // namespace

void sweep(Terms &terms, Meter &solving, std::set<Term> &refuted, Problem &problem, uint64_t work) {
  if (!problem.granted.empty())
    Sweeper(terms, solving, refuted, problem, work).run();
}

} // namespace sintegrity::verify
