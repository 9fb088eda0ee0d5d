#include "sample.h"
#include "sintegrity/format/format.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/verifier.h"
#include "sintegrity/syntax/parse.h"
#include "sintegrity/views/dump.h"

#include <gtest/gtest.h>

namespace sintegrity {
namespace {

TEST(Property, VerdictIsTheReferenceCheckers) {
  std::map<std::string, size_t> counts{
      {"accepted", 0}, {"signature", 0}, {"session", 0}, {"ifc", 0}, {"sync", 0}};
  size_t total = 0;
  forEachProgram([&](const Sample &sample) {
    EXPECT_EQ(verdictOf(*sample.unit), model::verdict(sample.model));
    ++counts[verdictOf(*sample.unit)];
    ++total;
  });
  for (const auto &[verdict, count] : counts) {
    std::cout << verdict << ": " << count << '\n';
    EXPECT_GE(count * 50, total) << verdict << " is too rare to test";
  }
}

TEST(Property, PreservationAndProgress) {
  forEachProgram([](const Sample &sample) {
    if (!sample.unit->accepted())
      return;
    const Executable code(*sample.unit);
    Verifier verifier(code);
    sintegrity::Run run(code, {}, sample.seed, true);
    for (uint64_t steps = 0; steps < 120 && !run.configuration.finished(); ++steps) {
      // The environment always answers, so to wait is to be stuck.
      ASSERT_NE(run.advanceTo(steps), Status::Waiting) << "step " << steps;
      ASSERT_EQ(verifier.fault(run.configuration), "") << "step " << steps;
    }
  });
}

TEST(Property, MessagesDoNotDependOnTheSchedule) {
  forEachProgram([](const Sample &sample) {
    if (!sample.unit->runnable())
      return;
    const Executable code(*sample.unit);
    sintegrity::Run first(code, {}, sample.seed, true);
    first.advanceTo(100);
    sintegrity::Run second(code, inputsRead(first), sample.seed + 1);
    const bool ended = second.advanceTo(400) != Status::OutOfSteps;
    EXPECT_EQ(second.script.error, "");
    for (auto [channel, words] : observe(first, &Transcript::outputs, {})) {
      std::vector<std::string_view> others = outputsOn(second, channel);
      EXPECT_TRUE(!ended || others.size() >= words.size()) << channel;
      words.resize(std::min(words.size(), others.size()));
      others.resize(words.size());
      EXPECT_EQ(words, others) << channel;
    }
  });
}

TEST(Property, VerdictSurvivesRenamingReorderingAndDumping) {
  forEachProgram([](const Sample &sample) {
    const std::string restyled = model::print(sample.model, sample.seed);
    EXPECT_EQ(verdictOf(*check("restyled", restyled)), verdictOf(*sample.unit)) << restyled;
    EXPECT_EQ(verdictOf(*check("dumped", dumpIr(*sample.unit))), verdictOf(*sample.unit));
  });
}

TEST(Property, AnAcceptedProgramIsAcceptedWithLevelsForItsVariables) {
  forEachProgram([](const Sample &sample) {
    if (!sample.unit->accepted())
      return;
    const std::string instance = model::print(model::monomorphic(sample.model));
    EXPECT_EQ(verdictOf(*check("instance", instance)), "accepted") << instance;
  });
}

/// The same tokens, with line ends and comments strewn between them.
std::string littered(const std::string &text, Random random) {
  constexpr std::array<std::string_view, 8> litter = {"\n",
                                                      "\n\n",
                                                      "\t",
                                                      "(* a *)",
                                                      " (* b *)\n",
                                                      "\n(* c *)\n",
                                                      "(* d\n(* e *) *)",
                                                      "\n\n(* f *) (* g *)\n\n"};
  std::string result;
  for (const Span token : tokenize(text).tokens) {
    while (random.below(12) == 0)
      result += litter[random.below(litter.size())];
    result.append(text, token.begin, token.end - token.begin) += ' ';
  }
  return result;
}

std::vector<std::string> commentsOf(const std::string &text) {
  std::vector<std::string> comments;
  for (const Span span : tokenize(text).comments)
    comments.push_back(text.substr(span.begin, span.end - span.begin));
  return comments;
}

/// But for a leading `|`, and a theory's last `;`, which the layout decides.
std::string tokensOf(const std::string &text) {
  std::string tokens;
  for (const Span span : tokenize(text).tokens) {
    const std::string token = text.substr(span.begin, span.end - span.begin);
    if (token == "end" && tokens.ends_with("; "))
      tokens.resize(tokens.size() - 2);
    if (token != "|" || !tokens.ends_with("{ "))
      tokens += token + " ";
  }
  return tokens;
}

std::string irOf(const std::string &text) { return tokensOf(dumpIr(*check("", text))); }

void expectFormattingToKeepAll(const std::string &messy) {
  Diagnostics diagnostics;
  const std::string once = format({"", messy}, diagnostics).value();
  EXPECT_EQ(format({"", once}, diagnostics).value(), once);
  EXPECT_EQ(tokensOf(once), tokensOf(messy));
  EXPECT_EQ(commentsOf(once), commentsOf(messy));
}

TEST(Property, FormattingIsIdempotentAndKeepsTheTokensAndTheComments) {
  forEachProgram([](const Sample &sample) {
    const std::string messy =
        littered(model::print(sample.model, sample.seed % 2 * sample.seed,
                              sample.seed % 3 ? model::Shortening{sample.seed, 50, 10}
                                              : model::Shortening()),
                 Random(sample.seed));
    expectFormattingToKeepAll(messy);
    Diagnostics diagnostics;
    EXPECT_EQ(irOf(format({"", messy}, diagnostics).value()), irOf(messy));
    expectFormattingToKeepAll(
        littered(sketch::print(sketch::generate(sample.seed)), Random(sample.seed)));
    if (sample.seed % 5 == 0)
      expectFormattingToKeepAll(
          littered(payload::print(payload::generate(sample.seed)), Random(sample.seed)));
  });
}

} // namespace
} // namespace sintegrity
