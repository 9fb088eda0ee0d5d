// A fault in `expand` may miscompile a program, and must not make an accepted one leak.
#include "sintegrity/kernel/kernel.h"
#include "damage.h"
#include "pairs.h"
#include "sintegrity/runtime/verifier.h"

#include <sys/wait.h>
#include <unistd.h>

namespace sintegrity {
namespace {

constexpr uint64_t damagesPerProgram = 24;

/// Whether the pure steps that a process is in come back to a state, and so never end.
bool spins(const Executable &code, Process process) {
  const std::span<const LinkedInstruction> steps = code.operations[process.at].code;
  std::set<std::pair<uint32_t, std::vector<int64_t>>> seen;
  for (int64_t fuel = 0; process.pc > 0 && process.pc < steps.size() && seen.size() < 100;
       fuel = 1) {
    process.pc = execute(steps, process.pc, process.frame.data(), fuel, nullptr);
    if (!seen.emplace(process.pc, process.frame).second)
      return true;
  }
  return false;
}

/// What goes wrong in the runs of a core that the kernel has passed, short of a crash. Empty if
/// nothing does.
std::string faultInRuns(const Unit &unit, uint64_t seed) {
  const Executable code(unit);
  Verifier verifier(code);
  std::string fault;
  const bool leaks = pairsShowLeak(seed, 18, [&](const Inputs &inputs) {
    Run run(code, inputs, seed);
    payload::Outcome outcome = outcomeOf(run);
    fault += verifier.fault(run.configuration);
    for (const ProcessId id : run.configuration.processes.ids())
      if (const Process &process = run.configuration.processes[id];
          process.proc && spins(code, process))
        fault += "pure steps never end";
    return outcome;
  });
  return leaks ? "two runs show a leak" : fault;
}

TEST(Kernel, ADamagedCoreIsRefusedOrRunsWithoutALeak) {
  std::map<bool, size_t> passed;
  forEachProgram<DataSample>([&](const DataSample &sample) {
    if (!sample.unit->accepted())
      return;
    ASSERT_TRUE(judgeAfresh(*sample.unit));
    for (uint64_t i = 0; i < damagesPerProgram; ++i) {
      const Damage damage(sample.unit->program, sample.seed * damagesPerProgram + i);
      if (damage.description.empty())
        continue;
      const bool passes = judgeAfresh(*sample.unit);
      ++passed[passes];
      ASSERT_EQ(passes ? faultInRuns(*sample.unit, i) : "", "") << damage.description << " " << i;
    }
  });
  std::cout << "damaged cores passed: " << passed[true] << ", refused: " << passed[false] << '\n';
  EXPECT_GT(9 * passed[true], passed[false]);
}

/// The first that a refused core breaks. Only the interface is checked after the bodies.
Invariant brokenBy(Unit &unit) {
  kernel::BodyChecker bodies(unit.program, unit.facts);
  for (const ProcId id : unit.program.procs.ids())
    if (!unit.program.procs[id].generic)
      if (const auto malformed = bodies.check(id, [](const SessionFailure &) { return false; }))
        return malformed->invariant;
  return Invariant::Releases;
}

/// In a process of its own, since to crash is one way to fail.
bool failsWithout(Invariant invariant, Unit &unit, uint64_t seed) {
  const pid_t child = fork();
  if (child == 0) {
    close(STDERR_FILENO);
    alarm(20);
    try {
      _exit(judgeAfresh(unit, invariant) && !faultInRuns(unit, seed).empty() ? 1 : 0);
    } catch (const std::exception &) {
      _exit(1);
    }
  }
  int status = 0;
  return waitpid(child, &status, 0) == child && status != 0;
}

TEST(Kernel, WithAnyCheckLeftOutADamagedCoreCrashesOrLeaks) {
  std::set<Invariant> needed;
  for (size_t i = 0; i < invariantNames.size(); ++i)
    needed.insert(Invariant(i));
  for (const uint64_t seed :
       seedsAfter({4, 9, 20, 25, 141, 142, 441, 552, 2175, 5328, 9707}, 20'000)) {
    if (needed.empty())
      break;
    const DataSample sample{seed};
    Unit &unit = *sample.unit;
    for (uint64_t i = 0; unit.accepted() && i < damagesPerProgram; ++i) {
      const Damage damage(unit.program, seed * damagesPerProgram + i);
      if (damage.description.empty() || judgeAfresh(unit))
        continue;
      if (const Invariant broken = brokenBy(unit);
          needed.contains(broken) && failsWithout(broken, unit, i)) {
        std::cout << invariantNames[size_t(broken)] << ": " << damage.description << ", seed "
                  << seed << '\n';
        needed.erase(broken);
      }
    }
  }
  for (const Invariant invariant : needed)
    ADD_FAILURE() << "nothing goes wrong without the check '" << invariantNames[size_t(invariant)]
                  << "'";
}

} // namespace
} // namespace sintegrity
