#include "sintegrity/support/utf16.h"

#include "sintegrity/support/unicode.h"

#include <algorithm>

namespace sintegrity {

std::u16string toUtf16(std::string_view text) {
  if (isAscii(text))
    return {text.begin(), text.end()};
  std::u16string units;
  units.reserve(text.size());
  while (!text.empty()) {
    const auto [code, size, valid] = firstCharacter(text);
    text.remove_prefix(size);
    if (code >= loneHalves + 0xD800)
      units += char16_t(code - loneHalves);
    else if (code >= 0x10000)
      units.append(
          {char16_t(0xD800 + ((code - 0x10000) >> 10U)), char16_t(0xDC00 + (code & 0x3FFU))});
    else
      units += char16_t(code);
  }
  return units;
}

std::string fromUtf16(std::u16string_view units) {
  if (std::ranges::all_of(units, [](char16_t unit) { return unit < 0x80; }))
    return {units.begin(), units.end()};
  std::string text;
  text.reserve(units.size());
  for (size_t i = 0; i < units.size(); ++i) {
    char32_t code = units[i];
    if (code >> 10U == 0x36 && i + 1 < units.size() && units[i + 1] >> 10U == 0x37)
      code = 0x10000 + ((code & 0x3FFU) << 10U | (units[++i] & 0x3FFU));
    if (code < 0x80)
      text += char(code);
    else
      appendUtf8(text, code >> 11U == 0x1B ? 0xFFFD : code);
  }
  return text;
}

size_t unitAt(std::u16string_view units, int64_t line, int64_t column) {
  const auto lineEnd = [&](size_t from) {
    return std::find_if(units.begin() + from, units.end(),
                        [](char16_t unit) { return unit == '\r' || unit == '\n'; }) -
           units.begin();
  };
  size_t start = 0;
  for (; line > 0 && start < units.size(); --line) {
    start = lineEnd(start);
    start = std::min(start + (units.substr(start).starts_with(u"\r\n") ? 2 : 1), units.size());
  }
  return start + std::clamp<int64_t>(column, 0, lineEnd(start) - int64_t(start));
}

} // namespace sintegrity
