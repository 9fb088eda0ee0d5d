#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity::ide {

/// What a name stands for. Types are structural, so all labels and members with one spelling are
/// one symbol. A local is a channel or a value.
struct Symbol {
  enum Kind : uint8_t {
    Level,
    Process,
    Local,
    Variable,
    Type,
    TypeParameter,
    Constant,
    /// The variable of a family, or of a loop outside a body.
    Index,
    Theory,
    Label,
    Function
  };
  Kind kind;
  uint32_t id;

  bool operator==(const Symbol &) const = default;
};

struct Occurrence : Word {
  Symbol symbol;
  Span definition;
  /// Where the process or theory starts within which it may clash with another name.
  uint32_t scope = 0;
};

/// Every name that the parser saw and that is defined, in order.
std::vector<Occurrence> occurrencesIn(const Unit &unit);
/// Null if the offset touches no name.
const Occurrence *occurrenceAt(const std::vector<Occurrence> &occurrences, uint32_t offset);

} // namespace sintegrity::ide
