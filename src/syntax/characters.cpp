#include "characters.h"

#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

#include <algorithm>
#include <optional>

namespace sintegrity {
namespace {

struct LookAlike {
  char32_t code;
  std::string_view name;
  /// Empty for a character that cannot be seen.
  std::string_view meant;
};

constexpr std::array<LookAlike, 36> lookAlikes = {{
    {0x0060, "grave accent", "'"},
    {0x00AC, "not sign", "!"},
    {0x00AD, "soft hyphen", ""},
    {0x00B4, "acute accent", "'"},
    {0x00D7, "multiplication sign", "*"},
    {0x037E, "Greek question mark", ";"},
    {0x200B, "zero width space", ""},
    {0x200C, "zero width non-joiner", ""},
    {0x200D, "zero width joiner", ""},
    {0x2010, "hyphen", "-"},
    {0x2011, "non-breaking hyphen", "-"},
    {0x2012, "figure dash", "-"},
    {0x2013, "en dash", "-"},
    {0x2014, "em dash", "-"},
    {0x2015, "horizontal bar", "-"},
    {0x2018, "left single quotation mark", "'"},
    {0x2019, "right single quotation mark", "'"},
    {0x201A, "single low-9 quotation mark", ","},
    {0x2032, "prime", "'"},
    {0x2060, "word joiner", ""},
    {0x21D2, "rightwards double arrow", "->"},
    {0x2212, "minus sign", "-"},
    {0x2217, "asterisk operator", "*"},
    {0x2223, "divides", "|"},
    {0x2227, "logical and", "&&"},
    {0x2228, "logical or", "|_|"},
    {0x222A, "union", "|_|"},
    {0x2236, "ratio", ":"},
    {0x2260, "not equal to", "!="},
    {0x2264, "less-than or equal to", "<="},
    {0x2265, "greater-than or equal to", ">="},
    {0x2286, "subset of or equal to", "<="},
    {0x2502, "box drawings light vertical", "|"},
    {0x266F, "music sharp sign", "#"},
    {0x27F6, "long rightwards arrow", "->"},
    {0xFEFF, "zero width no-break space", ""},
}};

constexpr char32_t fullwidthOffset = 0xFEE0;

std::string adviceFor(char32_t code) {
  switch (code) {
  case '/': return "comments are written (* like this *)";
  case '#': return "a level is '#' and a name, as in '#bank'; comments are written (* like this *)";
  case '-': return "the arrows are '->' and '-o', with no space inside";
  case '>': return "an arrow is '->', and a relation is written from low to high with '<='";
  case '_': return "a lone '_' is not a name; it can only be the last branch of a case, by itself";
  default: return "";
  }
}

} // namespace

void reportStrayCharacter(const Source &source, Span span, Diagnostics &diagnostics) {
  const std::string_view text = source.text(span);
  const char32_t code = firstCharacter(text).code;
  const auto known = std::ranges::find(lookAlikes, code, &LookAlike::code);
  std::string name = codePointName(code);
  std::optional<std::string> meant;
  if (known != lookAlikes.end()) {
    name.append(", ").append(known->name);
    meant = known->meant;
  } else if (code > fullwidthOffset + ' ' && code <= fullwidthOffset + '~') {
    name += ", a fullwidth form";
    meant = std::string(1, static_cast<char>(code - fullwidthOffset));
  } else if (printable(text) != text) {
    meant = "";
  }
  Diagnostic &error = diagnostics.report(
      code::strayCharacter, span,
      printable(text) == text ? fmt::format("{} ({})", quote(text), name) : name);
  error.help(adviceFor(code));
  if (meant)
    error.propose(meant->empty() ? "remove it" : fmt::format("replace it with \"{}\"", *meant),
                  {span, *meant});
}

void warnOfBidiControls(const Source &source, Diagnostics &diagnostics) {
  const std::string_view text = source.text();
  for (uint32_t i = std::min({text.find('\xE2'), text.find('\xD8'), text.size()}); i < text.size();
       ++i) {
    if (text[i] != '\xE2' && text[i] != '\xD8')
      continue;
    const Character character = firstCharacter(text.substr(i));
    if (!isBidiControl(character.code))
      continue;
    const Span span{i, i + character.size};
    diagnostics.report(code::bidiControl, span, codePointName(character.code))
        .propose("remove it", {span, ""});
    i = std::min(text.find_first_of("\r\n", i), text.size());
  }
}

} // namespace sintegrity
