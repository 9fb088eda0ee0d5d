#pragma once

#include "sintegrity/passes/unit.h"

namespace sintegrity::ide {

/// What a name stands for. Types are structural, so all labels with one spelling are one symbol.
struct Symbol {
  enum Kind : uint8_t { Level, Process, Channel, Variable, Type, Theory, Label };
  Kind kind;
  uint32_t id;

  bool operator==(const Symbol &) const = default;
};

struct Occurrence : Word {
  Symbol symbol;
  Span definition;
  /// The process of a channel or the theory of a variable: names clash only within it.
  uint32_t scope = 0;
};

/// Every name that the parser saw and that is defined, in order.
std::vector<Occurrence> occurrencesIn(const Unit &unit);
/// Null if the offset touches no name.
const Occurrence *occurrenceAt(const std::vector<Occurrence> &occurrences, uint32_t offset);
/// The process in whose text the offset lies, or null.
const Proc *procAt(const Program &program, uint32_t offset);

} // namespace sintegrity::ide
