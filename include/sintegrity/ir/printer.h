#pragma once

#include "sintegrity/ast/printer.h"
#include "sintegrity/ir/program.h"
#include "sintegrity/support/diagnostics.h"

#include <functional>

namespace sintegrity {

/// A type under the names that the user wrote, cut short after about `limit` bytes.
std::string spell(const Program &program, TypeId type, size_t limit = 72);
std::string spell(const Program &program, TermId term);
std::string spell(const Program &program, const Relation &relation);
/// An action in the terms of the text: `regrade`, `v = receive x` or `box n`, where it stands for
/// one of those.
std::string spell(const Program &program, const Action &action);
/// `a = 1 and b = 2`
std::string spell(const std::vector<NamedValue> &values, const Names &names);
/// `E = digit and n = 3`; empty for a process without parameters.
std::string spellArguments(const Program &program, const ProcOrigin &origin);
/// Adds the call that made a process, if that is an instance of a definition with parameters.
void noteInstance(Diagnostic &error, const Program &program, ProcId proc);
using ChannelNamer = std::function<std::string(const Ref<ChannelId> &)>;
/// An action in the full form, under other names; `instance` stands for `callee[terms]`.
std::string spell(const Program &program, Cursor at, const std::string &instance,
                  const ChannelNamer &name);

/// What to say in a comment beside each part of the IR. Empty means nothing.
struct Remarks {
  std::function<std::string(TypeDefId)> type;
  std::function<std::string(ProcId, ActionId)> action;
};

/// The IR as a program in the full form, with each binding named apart and each merged branch
/// written out. The program must be full or elaborated. Past `limits::dumpedSteps`, it throws
/// `PastLimit`.
std::string print(const Program &program, const Remarks &remarks = {});

} // namespace sintegrity
