#include "sample.h"
#include "sintegrity/fixes/gate.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity {
namespace {

/// One word is misspelt or left out, or else a sign is written as in another language.
std::string withOneMistake(std::string text, Random &random) {
  static const std::map<std::string, std::string, std::less<>> habits{
      {"&&", "and"}, {"||", "or"},       {"%", "mod"}, {"=", ":="},
      {"..", "..="}, {"else", "; else"}, {"!=", "≠"}};
  const std::vector<Span> tokens = tokenize(text).tokens;
  const size_t first =
      std::ranges::lower_bound(tokens, text.find("proc P0"), {}, &Span::begin) - tokens.begin();
  const Span token = tokens[first + random.below(tokens.size() - first)];
  const std::string word = text.substr(token.begin, token.end - token.begin);
  const auto habit = habits.find(word);
  return text.replace(token.begin, word.size(),
                      habit != habits.end()              ? habit->second
                      : word == ";" || word == "regrade" ? ""
                                                         : word + word.back());
}

TEST(Fixes, WithNoFlagTheyLeaveFewerErrorsAndTheSameMessages) {
  size_t fixed = 0;
  forEachProgram<DataSample>([&](const DataSample &sample) {
    if (!sample.unit->accepted())
      return;
    Random random(sample.seed);
    std::string text = withOneMistake(sample.text, random);
    SCOPED_TRACE(text);
    std::unique_ptr<Unit> unit = check("", text);
    const size_t errors = unit->diagnostics.errorCount();
    size_t taken = 0;
    for (const Diagnostic *error = nullptr; taken < 20 && (error = confirmFirstFix(*unit, false));
         ++taken)
      unit = check("", text = edited(text, error->fixes[0].edits));
    if (taken == 0)
      return;
    ++fixed;
    EXPECT_LT(unit->diagnostics.errorCount(), errors) << text;
    if (unit->runnable())
      expectSameMessages(*sample.unit, *unit, sample.seed);
  });
  EXPECT_GT(fixed, 0U);
}

} // namespace

} // namespace sintegrity
