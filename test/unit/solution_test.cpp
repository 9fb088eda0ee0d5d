// Inference is not trusted: whatever labels it proposes, a bad program is not accepted.
#include "sintegrity/infer/infer.h"
#include "sintegrity/passes/pipeline.h"

#include <gtest/gtest.h>

namespace sintegrity {
namespace {

constexpr std::string_view relay = R"(
secrecy #hi < () #lo < (#hi) end
theory T[a] #lo <= a <= #lo end
stype signature stype sink = &{go -> sink} end
proc signature
  proc Tell[T] provide (x : 1) using (k : sink) = select k go; instantiate x = Tell[](k)
  proc Main provide (x : 1[#hi]) using (h : 1[#hi], l : sink[#lo]) =
    instantiate y = Tell[#lo](l); wait h; forward y to x
end
exec Main)";
const Security hi = Securities::of(LevelId(0));
const Security lo = Securities::of(LevelId(1));

/// The pass that rejects the program once its inferred labels are changed, or `accepted`.
std::string
verdictAfter(const std::function<void(Solution &, Labelling &main, Labelling &tell)> &tamper,
             bool regrading = true) {
  PassSet first{Pass::Signature, Pass::Session};
  if (!regrading)
    first.add(Pass::NoRegrading);
  const std::unique_ptr<Unit> unit = check("test", std::string(relay), {first});
  Solution solution = infer::inferLabels(unit->program, unit->facts, unit->budget, {}).solution;
  Labelling &main = solution.labellings[solution.main];
  tamper(solution, main, solution.labellings[main.calls.begin()->second.copy]);
  unit->diagnostics.enter(Pass::Infer);
  adoptSolution(*unit, solution);
  unit->ran.add(Pass::Infer);
  for (const PassInfo &info : allPasses())
    if (info.pass > Pass::Infer)
      runPass(*unit, info);
  return unit->accepted() ? "accepted" : std::string(nameOf(unit->diagnostics.all().front().pass));
}

TEST(Solution, IsAcceptedAsItWasInferred) {
  EXPECT_EQ(verdictAfter([](Solution &, Labelling &, Labelling &) {}), "accepted");
  EXPECT_EQ(verdictAfter([](Solution &, Labelling &, Labelling &) {}, false), "accepted");
}

TEST(Solution, MayNotChangeAWrittenLabel) {
  EXPECT_EQ(verdictAfter([](Solution &, Labelling &main, Labelling &) {
              main.labels[1] = {lo, lo};
            }),
            "infer");
}

TEST(Solution, MayNotChangeAWrittenTermOrBreakATheory) {
  EXPECT_EQ(verdictAfter([](Solution &, Labelling &, Labelling &tell) { tell.terms = {hi}; }),
            "infer");
}

TEST(Solution, MayNotRegradeUnderNoRegrading) {
  EXPECT_EQ(verdictAfter(
                [](Solution &, Labelling &, Labelling &tell) {
                  tell.labels[0] = {hi, lo};
                },
                false),
            "infer");
}

TEST(Solution, MayNotLeaveAProcessUnjudged) {
  EXPECT_EQ(verdictAfter([](Solution &, Labelling &main, Labelling &) { main.calls.clear(); }),
            "infer");
  EXPECT_EQ(verdictAfter([](Solution &solution, Labelling &, Labelling &) { solution = {}; }),
            "infer");
}

TEST(Solution, MayNotCallACopyOfAnotherProcess) {
  EXPECT_EQ(verdictAfter([](Solution &solution, Labelling &main, Labelling &) {
              main.calls.begin()->second.copy = solution.main;
            }),
            "infer");
}

TEST(Solution, IsStillJudgedByTheRules) {
  EXPECT_EQ(verdictAfter([](Solution &, Labelling &, Labelling &tell) {
              tell.labels.back() = {hi, hi};
            }),
            "ifc");
}

} // namespace
} // namespace sintegrity
