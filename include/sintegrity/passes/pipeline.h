#pragma once

#include "sintegrity/analysis/solution.h"
#include "sintegrity/analysis/unit.h"

#include <functional>

namespace sintegrity {

/// A pass checks each definition for which its needs succeeded.
struct PassInfo {
  Pass pass;
  PassSet needs;
  void (*run)(Unit &);
  std::string_view summary;
};

/// In the order in which they run.
std::span<const PassInfo> allPasses();
std::optional<Pass> passNamed(std::string_view name);
/// The checking passes up to and including `last`.
PassSet passesThrough(Pass last);
PassSet withNeeds(PassSet passes);

/// Runs one pass. If it leaves a process unapproved, the program has an error afterwards.
void runPass(Unit &unit, const PassInfo &info);

/// Runs the `wanted` passes and what they need, and calls `after` after each.
void runPasses(Unit &unit, PassSet wanted, const std::function<void(Pass)> &after = {});

/// The second half of `infer`: confirms proposed labels, and writes them into the program.
void adoptSolution(Unit &unit, const Solution &solution);

struct CheckOptions {
  PassSet passes = passesThrough(Pass::Sync);
  bool recordProofs = false;
  bool strict = false;
  std::optional<ExecValues> execValues;
  bool verdictOnly = false;
  Settings settings{};
  std::vector<std::string> allowed{};
};

/// The pipeline, on a file's bytes.
std::unique_ptr<Unit> check(std::string name, std::string bytes, CheckOptions options = {});

} // namespace sintegrity
