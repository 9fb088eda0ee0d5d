// Terms that stand for 64-bit words. Each is rewritten as it is made, and equal ones have one id,
// so that two ways to write a value often give the same term.
#pragma once

#include "sintegrity/support/ids.h"
#include "sintegrity/symbolic/meter.h"

#include <deque>
#include <optional>
#include <unordered_map>

namespace sintegrity::symbolic {

/// Its operands have smaller ids.
using Term = Id<struct Node>;
using TermList = std::vector<Term>;

__extension__ using Wide = __int128;

struct Interval {
  int64_t low = INT64_MIN;
  int64_t high = INT64_MAX;

  Wide size() const { return Wide{high} - low + 1; }
  bool isBool() const { return low >= 0 && high <= 1; }
  bool contains(Interval other) const { return low <= other.low && other.high <= high; }
  /// The member that is nearest to `value`.
  int64_t clamp(int64_t value) const { return value < low ? low : value > high ? high : value; }
  bool operator==(const Interval &) const = default;
};

/// An operand. Only a Sum and a Residue read its factor.
struct Part {
  Term term;
  int64_t factor = 1;

  bool operator==(const Part &) const = default;
};

/// `constant` plus each part times its factor.
struct Linear {
  int64_t constant = 0;
  std::vector<Part> parts{};
};

struct Node {
  enum Op : uint8_t {
    Constant,
    /// The variable with the number `constant`.
    Variable,
    /// A linear form, wrapped at 64 bits.
    Sum,
    /// A linear form over all the integers, modulo `modulus`.
    Residue,
    Product,
    Quotient,
    Remainder,
    /// Of the parts and `constant`.
    Xor,
    Equal,
    Less,
    /// The operands of these two, and the first of a Choice, are 0 or 1.
    Not,
    All,
    Choice,
    Least,
    Greatest,
    /// The first part picks one of the others, counting from 0.
    Element
  };
  Op op = Constant;
  /// A Sum that may wrap.
  bool mayWrap = false;
  int64_t constant = 0;
  int64_t modulus = 0;
  /// It holds each value that the term can have.
  Interval range{};
  std::span<const Part> parts{};

  Term operator[](size_t position) const { return parts[position].term; }
};

/// What must hold for a rewrite, or the rule for noise, to be sound.
enum class SideCondition : uint8_t {
  ResidueOfExactSum,
  InnerModulusIsMultiple,
  ResidueInOnePeriod,
  QuotientOfExactSum,
  LessWithoutOverflow,
  PivotCoversModulus,
  PivotOccursOnce,
  PivotCoversXor,
  BlindCoversModulus,
  BlindedProductIsExact,
  BlindModulusIsPrime,
  BlindOccursOnce
};

/// The operators mean what they do in core/arithmetic.h. Each may throw what the meter does, and
/// `PastLimit` once the terms take too much memory.
class Terms {
public:
  static constexpr Term zero{0};
  static constexpr Term one{1};

  explicit Terms(Meter &meter);
  Terms(const Terms &) = delete;
  Terms &operator=(const Terms &) = delete;

  const Node &operator[](Term term) const { return nodes_[term.index]; }
  size_t size() const { return nodes_.size(); }
  std::optional<int64_t> known(Term term) const {
    const Node &node = (*this)[term];
    return node.op == Node::Constant ? std::optional(node.constant) : std::nullopt;
  }
  /// By number.
  const TermList &variables() const { return variables_; }

  Term constant(int64_t value);
  /// A new one; or a constant, for a range with one member.
  Term variable(Interval range);

  // In sums.cpp.
  Term add(Term a, Term b) { return sum({0, {{a}, {b}}}); }
  Term subtract(Term a, Term b) { return sum({0, {{a}, {b, -1}}}); }
  Term sum(const Linear &form);
  /// A long sum stays one operand of the next, so that adding in a loop takes linear time. This is
  /// its one flat form.
  Term flat(Term term);
  /// A form that equals the term modulo `modulus`, where 0 is 2^64. No part of it can be opened.
  Linear linear(const Linear &form, int64_t modulus = 0);
  Term residue(const Linear &form, int64_t modulus);

  // In arithmetic.cpp.
  Term multiply(Term a, Term b);
  Term divide(Term a, Term b);
  Term remainder(Term a, Term b);
  /// Round a range, as data that is sent.
  Term wrap(Term a, Interval range);
  Term exclusiveOr(const TermList &operands);
  /// `op` is Least or Greatest.
  Term extreme(Node::Op op, const TermList &operands);
  /// The index wraps round the elements.
  Term element(Term index, std::span<const Term> elements);

  // In logic.cpp. They take any word but 0 as true.
  Term equal(Term a, Term b) { return equal(a, b, 0); }
  Term equal(std::span<const Term> a, std::span<const Term> b);
  Term less(Term a, Term b);
  Term negate(Term a);
  Term all(TermList conditions);
  Term any(TermList conditions);
  Term choice(Term condition, Term yes, Term no);
  /// The conditions of which a term is the conjunction, in order.
  TermList conjuncts(Term term) const;

  /// The same operation, on other operands.
  Term rebuild(const Node &node, const TermList &operands);

  /// Whether a side condition holds, or else a test has waived it.
  bool granted(SideCondition condition, bool holds) const { return holds || waived == condition; }
  std::optional<SideCondition> waived;
  Meter &meter;

private:
  Term make(Node node, std::span<const Part> parts);
  Term make(Node::Op op, Interval range, const TermList &operands, int64_t constant = 0);
  void growTable();
  std::span<const Part> store(std::span<const Part> parts);

  Term flatSum(const Linear &form);
  bool opens(const Node &node, int64_t modulus) const;
  bool isLongSum(Term term) const;
  Term divideByConstant(Term a, int64_t divisor);

  Term truth(Term a);
  Term equal(Term a, Term b, unsigned depth);
  Term equalToConstant(Term a, int64_t value, unsigned depth);
  Term differenceIsNegative(Term difference);
  bool simplifyConjuncts(TermList &conditions);
  bool excludeEveryValue(const TermList &conditions) const;
  Term boolChoice(Term condition, Term yes, Term no);
  Term extremeChoice(Term condition, Term yes, Term no);
  Term factoredChoice(Term condition, Term yes, Term no);
  Term unsharedChoice(Term condition, Term yes, Term no);
  Term plainChoice(Term condition, Term yes, Term no);

  std::deque<Node> nodes_;
  std::vector<std::vector<Part>> chunks_;
  /// Open addressing, with the hash of each node beside its id.
  std::vector<std::pair<uint32_t, Term>> table_;
  size_t bytes_ = 0;
  TermList variables_;
  std::unordered_map<uint32_t, Term> flat_;
};

/// Arithmetic modulo a positive number, or modulo 2^64 for 0. A result is the one nearest to 0.
int64_t reduce(Wide value, int64_t modulus);
/// None unless the value is a unit.
std::optional<int64_t> inverse(int64_t value, int64_t modulus);

} // namespace sintegrity::symbolic
