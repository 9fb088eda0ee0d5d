#include "sample.h"
#include "sintegrity/fixes/gate.h"

namespace sintegrity {
namespace {

/// How many errors have each code, in the passes up to `last`, with none cut off. Left out is what
/// follows `stop` in its process.
std::map<const Code *, int> tally(std::string_view text, Pass last, size_t stop) {
  Unit unit("", Decoded{std::string(text)}, SIZE_MAX);
  runPasses(unit, passesThrough(Pass::Sync));
  std::map<const Code *, int> counts;
  for (const Diagnostic &error : unit.diagnostics.sorted())
    if (error.span.begin <= stop || error.span.begin > text.find("proc ", stop))
      counts[error.code] += error.severity == Severity::Error && error.pass <= last ? 1 : 0;
  return counts;
}

/// A fix for `session` may bring to light what could not be checked before: the security rules, and
/// the steps after an unknown label.
void expectToHelp(const Unit &unit, const Diagnostic &error, const Fix &fix) {
  const std::string text = edited(unit.source.text(), fix.edits);
  SCOPED_TRACE(fix.message + "\n" + text);
  const Pass last = error.pass == Pass::Session ? Pass::Session : Pass::Sync;
  const size_t stop = error.code == &code::unknownLabel ? error.span.begin : SIZE_MAX;
  std::map<const Code *, int> allowed = tally(unit.source.text(), last, stop);
  --allowed[error.code];
  for (const auto &[code, count] : tally(text, last, stop))
    EXPECT_LE(count, allowed[code]) << code->name;
}

TEST(Fixes, EachRemovesItsErrorAndBringsNoNewOne) {
  std::map<std::string, size_t> counts;
  forEachProgram([&](const Sample &sample) {
    if (sample.unit->accepted())
      return;
    for (const std::string &text : {sample.text, shortened(sample)}) {
      const std::unique_ptr<Unit> unit = check("faulty", text);
      confirmFixes(*unit, 10 * unit->effort());
      for (const Diagnostic &error : unit->diagnostics.sorted())
        for (const Fix &fix : error.fixes) {
          expectToHelp(*unit, error, fix);
          ++counts[std::string(error.code->name)];
        }
    }
  });
  for (const auto &[code, count] : counts)
    std::cout << code << ": " << count << " fixes\n";
  EXPECT_GT(counts["unsynchronized-branches"], 0U);
}

/// Each fix must help. If the program `runs`, a fix must also keep what is sent, unless it says so.
/// Gives their messages.
std::vector<std::string> expectSoundFixes(const auto &sample, bool runs) {
  std::vector<std::string> messages;
  confirmFixes(*sample.unit, 10 * sample.unit->effort());
  for (const Diagnostic &error : sample.unit->diagnostics.sorted())
    for (const Fix &fix : error.fixes) {
      expectToHelp(*sample.unit, error, fix);
      SCOPED_TRACE(fix.message);
      if (runs && fix.message.find("this changes what is") == std::string::npos)
        expectSameMessages(*sample.unit, *check("fixed", edited(sample.text, fix.edits)),
                           sample.seed);
      messages.push_back(fix.message);
    }
  return messages;
}

TEST(Fixes, WithValuesEachHelpsAndKeepsWhatIsSentUnlessItSaysSo) {
  size_t cells = 0;
  forEachProgram<ValueSample>([&](const ValueSample &sample) {
    for (const std::string &message : expectSoundFixes(sample, true))
      cells += message.find("a cell") == std::string::npos ? 0 : 1;
  });
  EXPECT_GT(cells, 0U);
}

TEST(Fixes, WithDataEachHelpsAndKeepsWhatIsSentUnlessItSaysSo) {
  size_t fixes = 0;
  forEachProgram<DataSample>([&](const DataSample &sample) {
    if (sample.seed % 2 != 0)
      fixes += expectSoundFixes(sample, sample.unit->runnable()).size();
  });
  EXPECT_GT(fixes, 0U);
}

TEST(Fixes, HelpWhereTheErrorsAreCutOff) {
  const Sample sample{1'986};
  size_t fixes = 0;
  for (const std::string &text : {sample.text, shortened(sample)}) {
    Unit unit("", Decoded{text}, 20);
    runPasses(unit, passesThrough(Pass::Sync));
    confirmFixes(unit, 20 * unit.effort());
    for (const Diagnostic &error : unit.diagnostics.sorted())
      for (const Fix &fix : error.fixes) {
        expectToHelp(unit, error, fix);
        fixes += unit.diagnostics.full() ? 1 : 0;
      }
  }
  EXPECT_GT(fixes, 0U);
}

} // namespace
} // namespace sintegrity
