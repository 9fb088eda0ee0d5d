// Terms as gates: the one encoding of each operator.
#pragma once

#include "sintegrity/symbolic/cone.h"
#include "sintegrity/symbolic/gates.h"

namespace sintegrity::symbolic {

/// A number in two's complement, from its lowest bit to its sign. The sign goes on for ever.
using Bits = Lits;

/// A term takes only as many bits as its range needs.
class Circuit {
public:
  enum Precision : uint8_t {
    Exact,
    /// A term that would take many gates is any word in its range. So only Unsatisfiable is sure.
    Abstract
  };

  Circuit(Terms &terms, Meter &meter, Precision precision = Exact)
      : gates(meter), terms_(terms), precision_(precision) {}

  const Bits &bitsOf(Term term);
  /// Of a term that is 0 or 1.
  Lit literalOf(Term condition) { return bitsOf(condition)[0]; }
  /// Sets each variable that has been encoded to its value in the model that was just found.
  void readModel(Assignment &assignment) const;
  int64_t valueOf(const Bits &bits) const;
  /// Whether no term has been left free.
  bool isExact() const { return isExact_; }

  Gates gates;

private:
  bool isCut(Term term) const;
  Bits freeWord(Interval range);
  Bits encode(const Node &node);
  Bits encodeSum(const Node &node, size_t width);
  Bits encodeResidue(const Node &node);
  Bits encodeDivision(const Node &node);
  Bits encodeElement(const Node &node, size_t width);
  const Bits &operand(const Node &node, size_t position) const {
    return encoded_.at(node[position].index);
  }

  Terms &terms_;
  Precision precision_;
  bool isExact_ = true;
  std::unordered_map<uint32_t, Bits> encoded_;
  TermList variables_;
};

} // namespace sintegrity::symbolic
