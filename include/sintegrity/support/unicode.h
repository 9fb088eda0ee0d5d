#pragma once

#include <string>
#include <string_view>

namespace sintegrity {

/// One character of UTF-8 text. A byte that starts none is itself, and not `valid`.
struct Character {
  char32_t code;
  unsigned size;
  bool valid;
};

Character firstCharacter(std::string_view text);
void appendUtf8(std::string &text, char32_t code);
inline bool isContinuationByte(char byte) { return (static_cast<unsigned char>(byte) >> 6U) == 2; }
bool isAscii(std::string_view text);
bool isBidiControl(char32_t code);
std::string toNfc(std::string_view text);
/// The text with each of Unicode's other spaces as a plain one.
std::string plainSpaces(std::string_view text);
/// `U+00A0`
std::string codePointName(char32_t code);

/// The text with each control or invisible character, and each stray byte, spelt `<U+001B>`.
std::string printable(std::string_view text);
/// How many terminal cells printable text takes.
size_t displayWidth(std::string_view text);

} // namespace sintegrity
