#pragma once

#include "sintegrity/analysis/facts.h"
#include "sintegrity/support/budget.h"
#include "sintegrity/support/diagnostics.h"
#include "sintegrity/syntax/encoding.h"
#include "sintegrity/values/constants.h"

namespace sintegrity {

/// The value of each plain parameter of the process that `--exec` starts.
using ExecValues = std::map<std::string, std::string>;

/// The expression that `--set` gives each constant.
using Settings = std::map<std::string, std::string>;

/// One program, and all that the passes have made of it. Its parts refer to one another.
struct Unit {
  Unit(std::string name, Decoded file, size_t errorCapacity = limits::errors)
      : source(std::move(name), std::move(file.text)), firstForeignByte(file.firstForeignByte),
        diagnostics(errorCapacity) {}
  Unit(const Unit &) = delete;
  Unit &operator=(const Unit &) = delete;

  Source source;
  std::optional<uint32_t> firstForeignByte;
  Diagnostics diagnostics;
  ast::Program ast;
  Program program{ast};
  Facts facts;
  PassSet ran;
  bool kernelAccepts = false;
  bool hasInternalError = false;

  /// Only the full form is accepted.
  bool strict = false;
  /// For an editor to show: labels are inferred even where they do not fit.
  bool bestEffort = false;
  /// No one will read the errors, so inference does not look for why labels do not fit.
  bool verdictOnly = false;
  /// Every branch is judged, even one of the shape of another. Tests hold the merged form to this.
  bool wholeTree = false;
  /// For `--exec`, which unlike `exec` may start a process with parameters or cells.
  std::optional<ExecValues> execValues;
  /// For all the work that can outgrow the text: copying, inferring and explaining.
  Budget budget{limits::work};
  Constants constants{ast, program.data, budget, diagnostics};
  Settings settings;
  /// The expressions of `reveals --allow`, which take the place of the policy.
  std::vector<std::string> allowed;
  /// Why one of those two makes no sense. The program then has an error too.
  std::string badFlag;

  /// What checking took, as the bytes of a full program that would take as long.
  size_t effort() const {
    return 2'000 + source.text().size() + 8 * size_t{program.actions.size()} + budget.spent() / 16;
  }
  bool hasErrors() const { return diagnostics.errorCount() > 0; }

  /// The first process that some pass has run without approving, or none.
  ProcId firstUnapproved() const;

  /// With some passes left out, it says only that those which ran have approved each process.
  bool accepted() const {
    return !ran.empty() && !hasErrors() &&
           (ran.has({Pass::Signature, Pass::Ifc, Pass::Sync}) ? kernelAccepts : !firstUnapproved());
  }
  bool passed(Pass pass) const { return ran.has(pass) && diagnostics.errorCount(pass) == 0; }
  /// Whether every name is resolved, so that the IR is a whole program.
  bool lowered() const { return passed(Pass::Parse) && passed(Pass::Lower); }
  /// Whether only security rules, if any, reject the program.
  bool runnable() const {
    return lowered() && passed(Pass::Lattice) && passed(Pass::Unfold) && passed(Pass::Session) &&
           !hasInternalError;
  }
};

} // namespace sintegrity
