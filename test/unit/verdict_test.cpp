// "Accepted" is what each pass says of each process, and never the mere lack of an error.
#include "sintegrity/passes/pipeline.h"

#include <gtest/gtest.h>

namespace sintegrity {
namespace {

constexpr std::string_view twoProcesses = R"(
secrecy #lo < () end
stype signature end
proc signature
  proc Idle provide (x : 1[#lo]) at [#lo] = close x
  proc Main provide (x : 1[#lo]) at [#lo] = close x
end
exec Main)";

/// Runs `pass`, as if it had passed over the first process.
template <Pass pass> void skippingOne(Unit &unit) {
  const PassSet before =
      unit.facts.approvals.size() > 0 ? unit.facts.approvals[ProcId(0)] : PassSet();
  allPasses()[size_t(pass)].run(unit);
  unit.facts.approvals[ProcId(0)] = before;
}

template <Pass skipping> void expectRejection() {
  Unit unit("test", Decoded{std::string(twoProcesses)});
  for (PassInfo info : allPasses()) {
    if (info.pass == skipping)
      info.run = skippingOne<skipping>;
    runPass(unit, info);
  }
  EXPECT_FALSE(unit.accepted());
  EXPECT_EQ(unit.diagnostics.errorCount(skipping), 1U);
}

TEST(Verdict, NeedsEachPassToApproveEachProcess) {
  EXPECT_TRUE(check("test", std::string(twoProcesses))->accepted());
  expectRejection<Pass::Signature>();
  expectRejection<Pass::Session>();
  expectRejection<Pass::Ifc>();
  expectRejection<Pass::Sync>();
}

TEST(Verdict, IsAnInternalErrorForACoreThatIsMalformed) {
  Unit unit("test", Decoded{std::string(twoProcesses)});
  runPasses(unit, passesThrough(Pass::Sync), [&](Pass pass) {
    if (pass == Pass::Session)
      unit.program.actions[ActionId(0)].previous = ActionId(1);
  });
  EXPECT_FALSE(unit.accepted());
  EXPECT_FALSE(unit.runnable());
  ASSERT_EQ(unit.diagnostics.errorCount(), 1U);
  EXPECT_EQ(unit.diagnostics.all().front().code, &code::internalError);
}

TEST(Verdict, DoesNotRestOnTheWordsOfAnError) {
  const std::unique_ptr<Unit> unit = check("test", R"(
secrecy #hi < () #lo < (#hi) end
stype signature stype bits = +{a -> bits | b -> bits} end
proc signature
  proc Main provide (x : bits[#hi, #lo]) using (h : bits[#hi, #lo]) at [#lo] =
    case h { a -> select x a | b -> }; instantiate x = Main[](h)
end
exec Main)");
  ASSERT_EQ(unit->diagnostics.errorCount(Pass::Sync), 1U);
  unit->diagnostics = Diagnostics();
  EXPECT_FALSE(unit->accepted());
}

/// Checks a sound program under ever larger budgets, up to the one that it needs.
void expectOnlyTheLimitOfWork(const std::string &text) {
  const uint64_t needed = check("test", text)->budget.spent();
  size_t refusals = 0;
  for (uint64_t steps = 0; steps < needed; steps += 1 + steps / 100) {
    Unit unit("test", Decoded{text});
    // Parsing adds to the budget, so it is set after that.
    runPasses(unit, passesThrough(Pass::Sync), [&](Pass pass) {
      if (pass == Pass::Parse)
        unit.budget = Budget(steps);
    });
    for (const Diagnostic &error : unit.diagnostics.all())
      EXPECT_EQ(error.code, &code::limitExceeded) << steps << ": " << error.message;
    refusals += unit.accepted() ? 0 : 1;
  }
  EXPECT_GT(refusals, 100U);
}

TEST(Verdict, IsTheLimitOfWorkWhereverThatRunsOut) {
  expectOnlyTheLimitOfWork(R"(
secrecy #hi < () #lo < (#hi) end
stype signature
  enum bit = 0..1
  data score = 0..9
  stype bits = bit * bits
  stype scores = score -o scores
end
proc signature
  fn twice(n) = n + n
  proc Main provide (x : 1[#hi]) using (h : bits[#lo], o : scores[#lo]) =
    a = receive h; b = receive h; c = receive h;
    total = a;
    loop { for i in 0..b { total += twice(i) }; if total > c { send total to o } }
end
exec Main)");
}

TEST(Verdict, IsTheLimitOfWorkWhereThatRunsOutAmongNewTypes) {
  expectOnlyTheLimitOfWork(R"(
secrecy #hi < () #lo < (#hi) end
stype signature
  enum digit = 0..3
  stype stream<E> = E * stream<E>
end
proc signature
  proc Keep provide (o : stream<digit>) using (h : stream<digit>) =
    cell v : digit = receive h; regrade; send v to o; instantiate o = Copy<digit>(h)
  proc Copy<E> provide (o : stream<E>) using (h : stream<E>) = loop { v = receive h; send v to o }
  proc Main provide (o : stream<digit>[#hi]) using (h : stream<digit>[#hi, #lo]) =
    instantiate o = Keep(h)
end
exec Main)");
}

} // namespace
} // namespace sintegrity
