// Where to search inside a rejected program.
#pragma once

#include "invocations.h"
#include "searcher.h"

namespace sintegrity {

/// A process as an interface, with the observers that see it in a way not yet tried.
struct Suspect {
  /// With a label for each channel.
  Invocation use;
  /// The channels whose label nothing forces, so that the search chose it.
  std::set<std::string> unforced;
  std::vector<LevelId> observers;
  /// The rejected process that this is, or that it calls.
  ast::ProcId rejected;
  /// The level at which those channels start, and which each observer must see.
  LevelId floor{};

  /// As `--exec` takes it.
  std::string entry(const Executable &code) const;
  /// A chosen label is no part of the policy, so a witness on such a channel shows only that the
  /// label is too low. This raises it above the secrets of the witness.
  void raise(const Executable &code, const Witness &witness, LevelId only);
  bool hasChosenLabel(const Witness &witness) const {
    return unforced.contains(witness.channel.substr(0, witness.channel.find('.')));
  }
};

struct Suspects {
  /// The rejected processes, then their callers, nearest first. For each, the levels that the
  /// program gives it come before the others that satisfy its theory.
  std::vector<Suspect> list;
  /// What the list lacks, in words.
  std::vector<std::string> leftOut;
};

/// `errors` are the places at which the security rules reject the program.
Suspects findSuspects(const Executable &code, const std::vector<Span> &errors, LevelId observer);

} // namespace sintegrity
