#include "sintegrity/syntax/entry.h"

#include "parser.h"
#include "sintegrity/support/text.h"

namespace sintegrity {

std::optional<Entry> parseEntry(std::string_view text) {
  TokenWindow tokens(text);
  Parser parser(tokens, false);
  const Grammar::EntryContext *tree = nullptr;
  try {
    tree = parser.entry();
  } catch (const NestedTooDeeply &) {
    return std::nullopt;
  }
  if (!whole(tree))
    return std::nullopt;

  const auto textOf = [&](const antlr4::ParserRuleContext *part) {
    const Span span = part ? spanOf(part) : Span();
    return std::string(withoutLeadingZeros(text.substr(span.begin, span.end - span.begin)));
  };
  const auto termsOf = [&](const Grammar::EntryTermsContext *brackets) {
    Entry::Terms terms(brackets ? brackets->terms.size() : 0);
    for (size_t i = 0; i < terms.size(); ++i)
      for (const Grammar::EntryLevelContext *level : brackets->terms[i]->atoms) {
        const Span span = spanOf(level);
        terms[i].emplace_back(text.substr(span.begin, span.end - span.begin));
      }
    return terms;
  };
  Entry entry{textOf(tree->id), textOf(tree->given), termsOf(tree->levels), {}};
  for (const Grammar::SettingContext *setting : tree->settings)
    entry.settings.push_back(
        {textOf(setting->id), termsOf(setting->security), textOf(setting->value)});
  return entry;
}

} // namespace sintegrity
