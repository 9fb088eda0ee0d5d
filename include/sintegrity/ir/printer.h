#pragma once

#include "sintegrity/ir/program.h"

#include <functional>

namespace sintegrity {

/// A type under the names that the user wrote, cut short after about `limit` bytes.
std::string spell(const Program &program, TypeId type, size_t limit = 72);
std::string spell(const Program &program, TermId term);
std::string spell(const Program &program, const Relation &relation);
/// `callee[terms]`
std::string spell(const Program &program, const Call &call);
/// An action as it was written, without what follows it.
std::string spell(const Program &program, const Action &action);
using ChannelNamer = std::function<std::string(const Ref<ChannelId> &)>;
/// An action under other names; `instance` stands for `callee[terms]`.
std::string spell(const Program &program, const Action &action, const std::string &instance,
                  const ChannelNamer &name);

/// What to say in a comment beside each part of the IR. Empty means nothing.
struct Remarks {
  std::function<std::string(TypeDefId)> type;
  std::function<std::string(ProcId, ActionId)> action;
};

/// The IR as a program with the same verdict, with each binding named apart. A short program is in
/// the full form once it is elaborated, and as written until then. It must have passed `lower`.
std::string print(const Program &program, const Remarks &remarks = {});

} // namespace sintegrity
