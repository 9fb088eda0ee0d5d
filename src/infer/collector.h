#pragma once

#include "search.h"
#include "sintegrity/analysis/solution.h"

#include <set>

namespace sintegrity::infer {

/// Reads the labels that a search has found off its bits.
class Collector {
public:
  Collector(World &world, const Search &search, Solution &solution)
      : world_(world), program_(world.program), search_(search), solution_(solution) {}

  /// Adds a labelling for each use that a solved root reaches. Past the limit, it adds none.
  void collect(const Root &root, UseId solved);

private:
  Security takeTerm(TheoryId theory, std::string_view &bits);
  LabellingId labellingOf(UseId id);
  void collectCalls(UseId id);

  World &world_;
  const Program &program_;
  const Search &search_;
  Solution &solution_;
  std::unordered_map<uint32_t, LabellingId> labellings_;
  std::map<TheoryId, std::unordered_map<Bits, Security>> terms_;
  /// Uses whose calls are still to be collected.
  std::deque<UseId> pending_;
  std::set<ProcId> copiedOnce_;
  size_t copiedSteps_ = 0;
};

} // namespace sintegrity::infer
