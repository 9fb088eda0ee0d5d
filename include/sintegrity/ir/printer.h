#pragma once

#include "sintegrity/ir/program.h"

#include <functional>

namespace sintegrity {

/// A type under the names that the user wrote, cut short after about `limit` bytes.
std::string spell(const Program &program, TypeId type, size_t limit = 72);
std::string spell(const Program &program, TermId term);
std::string spell(const Program &program, const Relation &relation);
/// An action as it was written, without what follows it.
std::string spell(const Program &program, const Action &action);

/// What to say in a comment beside each part of the IR. Empty means nothing.
struct Remarks {
  std::function<std::string(TypeDefId)> type;
  std::function<std::string(ProcId, ActionId)> action;
};

/// The IR as a program with the same verdict: sugar spelt out, each binding named apart. The
/// program must have passed `lower`.
std::string print(const Program &program, const Remarks &remarks = {});

} // namespace sintegrity
