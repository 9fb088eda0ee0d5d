#pragma once

#include "search.h"

namespace sintegrity::infer {

/// Writes what a search has found into the program.
class Copier {
public:
  Copier(Program &program, Typing &typing, World &world, const Search &search)
      : program_(program), typing_(typing), world_(world), search_(search) {}

  /// Makes a copy for each use that a solved root reaches, and points its calls at them.
  void write(const Root &root, UseId solved);

private:
  TermId term(TheoryId theory, std::string_view &bits);
  ProcId copyOf(UseId id);
  void copyBody(const Proc &from, Proc &to);
  void linkCalls(UseId id, ProcId proc);
  CallId relink(CallId written, ProcId callee, std::vector<TermId> terms);

  Program &program_;
  Typing &typing_;
  World &world_;
  const Search &search_;
  std::unordered_map<uint32_t, ProcId> copies_;
  std::map<TheoryId, std::unordered_map<Bits, TermId>> terms_;
  /// Copies whose calls are still those of their text.
  std::deque<UseId> unlinked_;
  std::set<ProcId> copiedOnce_;
  size_t copiedSteps_ = 0;
};

} // namespace sintegrity::infer
