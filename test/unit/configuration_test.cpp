#include "programs.h"
#include "sintegrity/runtime/run.h"
#include "sintegrity/runtime/verifier.h"

#include <gmock/gmock.h>

namespace sintegrity {
namespace {

/// After its steps, Main waits for `x`, and the child's `ping` is in flight on `y`.
class BrokenOnPurpose : public testing::Test {
protected:
  BrokenOnPurpose() { run.advanceTo(100); }

  Configuration &state() { return run.configuration; }
  Process &main() { return state().processes[ProcessId(0)]; }
  End &y() { return state().ends[main().slots[1]]; }
  std::string fault() { return Verifier(code).fault(state()); }

  std::unique_ptr<Unit> unit =
      checkSections("", "stype t = +{ping -> &{pong -> 1}}",
                    "proc Child[T] provide (y : t[#alice]) using () at [#guest] = select y ping; "
                    "case y { pong -> close y } "
                    "proc Main[T] provide (x : &{go -> 1}[#alice]) using () at [#guest] = "
                    "instantiate y = Child[](); "
                    "case x { go -> case y { ping -> select y pong; wait y; close x } }");
  Executable code{*unit};
  sintegrity::Run run{code, {}};
};

using testing::HasSubstr;

TEST_F(BrokenOnPurpose, IsWellTypedUntilBroken) { EXPECT_EQ(fault(), ""); }

TEST_F(BrokenOnPurpose, WrongLabelInFlight) {
  state().messages[y().inbox.first].label = unit->program.names.find("pong");
  EXPECT_THAT(fault(), HasSubstr("carries a message that its type does not allow"));
}

TEST_F(BrokenOnPurpose, LostMessage) {
  y().inbox = {};
  EXPECT_THAT(fault(), HasSubstr("has two types"));
}

TEST_F(BrokenOnPurpose, RaisedChannelLabel) {
  y().label.confidentiality = Lattice::top();
  EXPECT_THAT(fault(), HasSubstr("label is not the one that its body assumes"));
}

TEST_F(BrokenOnPurpose, RaisedRunningLevel) {
  main().running.integrity = Lattice::top();
  EXPECT_THAT(fault(), HasSubstr("is not at the running level"));
}

TEST_F(BrokenOnPurpose, SharedEnd) {
  main().slots[1] = main().slots[0];
  EXPECT_THAT(fault(), HasSubstr("shares a channel's end"));
}

TEST_F(BrokenOnPurpose, OrphanedEnd) {
  state().ends.add({});
  EXPECT_THAT(fault(), HasSubstr("has an end that nothing holds"));
}

TEST(Configuration, ACycleIsNoTree) {
  const auto unit = checkSections(
      "", "",
      "proc Main[T] provide (x : 1[#bank]) using (y : 1[#bank]) at [#bank] = wait y; close x");
  const Executable code(*unit);
  Configuration state = initialConfiguration(code, 0);
  const std::vector<EndId> ends = state.processes[ProcessId(0)].slots;
  for (Port &port : state.ports)
    state.ends.release(std::exchange(port.end, {}));
  state.ends[ends[0]].peer = ends[1];
  state.ends[ends[1]].peer = ends[0];
  EXPECT_THAT(Verifier(code).fault(state), HasSubstr("is not a tree"));
}

TEST_F(BrokenOnPurpose, ACopyRunsOnByItself) {
  sintegrity::Run copy = run;
  copy.supply(PortId(0), "go");
  EXPECT_EQ(copy.advanceTo(100), Status::Finished);
  EXPECT_EQ(run.advanceTo(100), Status::Waiting);
}

TEST(Configuration, CallsAndForwardsLeaveNothingBehind) {
  const auto unit = checkSections(
      "", "",
      "proc Main[T] provide (x : 1[#bank]) using () at [#guest] = instantiate y = Stop[](); "
      "instantiate z = Pass[](y); wait z; instantiate x = Main[]() "
      "proc Pass[T] provide (x : 1[#guest]) using (y : 1[#guest]) at [#guest] = forward y to x");
  const Executable code(*unit);
  sintegrity::Run run(code, {});
  EXPECT_EQ(run.advanceTo(100'000), Status::OutOfSteps);
  EXPECT_LE(run.configuration.processes.ids().size(), 3U);
  EXPECT_LE(run.configuration.ends.ids().size(), 6U);
}

} // namespace
} // namespace sintegrity
