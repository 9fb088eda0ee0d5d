#include "sample.h"
#include "sintegrity/ide/services.h"

namespace sintegrity {
namespace {

TEST(Renaming, ChangesNoVerdictAndNoRun) {
  const std::array names{"true", "false", "bool", "int", "min",  "sum",  "n",
                         "i",    "u",     "k",    "f",   "stop", "loop", "fresh"};
  size_t renamed = 0;
  forEachProgram<DataSample>([&](const DataSample &sample) {
    if (!sample.unit->runnable() || sample.seed % 3 != 0)
      return;
    // A truth in each process, for a new name to capture.
    std::string text = sample.text;
    for (size_t at = 0; (at = text.find("[s, u, 1]", at)) != std::string::npos;)
      text.replace(at, 9, "[s, u, true ? 1 : 0]");
    const ide::Document document("", text);
    const std::unique_ptr<Unit> before = check("", text);
    Random random(sample.seed);
    for (int round = 0; round < 4; ++round) {
      const auto offset = uint32_t(random.below(text.size()));
      const std::vector<Edit> edits =
          ide::rename(document, offset, names[random.below(names.size())]).edits;
      // A run names the channels of the interface.
      if (edits.empty() ||
          before->ast.procAt(edits[0].span.begin) == before->ast.calls[before->ast.main].callee.id)
        continue;
      std::vector<Edit> ordered = edits;
      std::ranges::sort(ordered, {}, [](const Edit &edit) { return edit.span.begin; });
      const std::unique_ptr<Unit> after = check("", edited(text, ordered));
      SCOPED_TRACE(after->source.text());
      ASSERT_EQ(verdictOf(*after), verdictOf(*before));
      expectSameMessages(*before, *after, sample.seed);
      ++renamed;
    }
  });
  EXPECT_GT(renamed, 0U);
}

} // namespace

} // namespace sintegrity
