#include "sintegrity/support/unicode.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <utf8proc.h>
#include <vector>

namespace sintegrity {
namespace {

const utf8proc_uint8_t *bytesOf(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t *>(text.data());
}

bool isInvisible(char32_t code) {
  switch (utf8proc_category(static_cast<utf8proc_int32_t>(code))) {
  case UTF8PROC_CATEGORY_CC:
  case UTF8PROC_CATEGORY_CF:
  case UTF8PROC_CATEGORY_CN:
  case UTF8PROC_CATEGORY_ZL:
  case UTF8PROC_CATEGORY_ZP: return true;
  default: return false;
  }
}

int combiningClass(utf8proc_int32_t code) { return utf8proc_get_property(code)->combining_class; }

} // namespace

Character firstCharacter(std::string_view text) {
  utf8proc_int32_t code = 0;
  const auto size = utf8proc_iterate(bytesOf(text), std::ssize(text), &code);
  if (size <= 0)
    return {*bytesOf(text), 1, false};
  return {static_cast<char32_t>(code), static_cast<unsigned>(size), true};
}

void appendUtf8(std::string &text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + size);
}

bool isAscii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte < 0x80; });
}

bool isBidiControl(char32_t code) {
  return (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069) ||
         code == 0x200E || code == 0x200F || code == 0x061C;
}

std::string toNfc(std::string_view text) {
  if (isAscii(text))
    return std::string(text);
  constexpr auto options = static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE);
  std::vector<utf8proc_int32_t> codes;
  for (size_t i = 0; i < text.size();) {
    const Character character = firstCharacter(text.substr(i));
    std::array<utf8proc_int32_t, 4> parts{};
    const auto count = utf8proc_decompose_char(static_cast<utf8proc_int32_t>(character.code),
                                               parts.data(), parts.size(), options, nullptr);
    codes.insert(codes.end(), parts.begin(), parts.begin() + count);
    i += character.size;
  }
  // utf8proc_NFC orders each run of marks in quadratic time, which one long name would expose.
  for (auto run = codes.begin(); run != codes.end();) {
    const auto end = std::find_if_not(run, codes.end(), combiningClass);
    std::stable_sort(run, end,
                     [](auto a, auto b) { return combiningClass(a) < combiningClass(b); });
    run = std::find_if(end, codes.end(), combiningClass);
  }
  codes.resize(utf8proc_normalize_utf32(codes.data(), std::ssize(codes), options));
  std::string composed;
  for (const utf8proc_int32_t code : codes)
    appendUtf8(composed, code);
  return composed;
}

std::string plainSpaces(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto [code, size, valid] = firstCharacter(text);
    const bool space =
        utf8proc_category(static_cast<utf8proc_int32_t>(code)) == UTF8PROC_CATEGORY_ZS;
    plain += space ? " " : text.substr(0, size);
    text.remove_prefix(size);
  }
  return plain;
}

std::string codePointName(char32_t code) { return fmt::format("U+{:04X}", uint32_t{code}); }

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const Character character = firstCharacter(text);
    if (!character.valid)
      shown += fmt::format("<{:02X}>", uint32_t{character.code});
    else if (isInvisible(character.code))
      shown += fmt::format("<{}>", codePointName(character.code));
    else
      shown += text.substr(0, character.size);
    text.remove_prefix(character.size);
  }
  return shown;
}

size_t displayWidth(std::string_view text) {
  if (isAscii(text))
    return text.size();
  size_t width = 0;
  while (!text.empty()) {
    const Character character = firstCharacter(text);
    width += utf8proc_charwidth(static_cast<utf8proc_int32_t>(character.code));
    text.remove_prefix(character.size);
  }
  return width;
}

} // namespace sintegrity
