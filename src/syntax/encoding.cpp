#include "sintegrity/syntax/encoding.h"

#include "sintegrity/support/unicode.h"
#include "sintegrity/support/utf16.h"

namespace sintegrity {
namespace {

constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";
constexpr char32_t replacement = 0xFFFD;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere a byte is its own code point.
constexpr std::u16string_view windowsRow = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

/// Without a mark, UTF-16 shows by its NULs: programs and JSON start with ASCII.
Encoding detect(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE"))
    return {Encoding::Utf16Little, true};
  if (bytes.starts_with("\xFE\xFF"))
    return {Encoding::Utf16Big, true};
  if (bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0))
    return {bytes[0] == 0 ? Encoding::Utf16Big : Encoding::Utf16Little, false};
  return {Encoding::Utf8, bytes.starts_with(utf8Mark)};
}

std::u16string unitsOf(std::string_view bytes, Encoding encoding) {
  const size_t high = encoding.form == Encoding::Utf16Big ? 0 : 1;
  std::u16string units;
  for (size_t i = encoding.byteOrderMark ? 2 : 0; i < bytes.size(); i += 2)
    units += char16_t(i + 1 < bytes.size()
                          ? uint8_t(bytes[i + high]) << 8U | uint8_t(bytes[i + 1 - high])
                          : replacement);
  return units;
}

void appendUtf16(std::string &bytes, char32_t code, Encoding::Form form) {
  if (code >= 0x10000) {
    appendUtf16(bytes, 0xD800 + ((code - 0x10000) >> 10U), form);
    code = 0xDC00 + (code & 0x3FFU);
  }
  const bool big = form == Encoding::Utf16Big;
  bytes += static_cast<char>(big ? code >> 8U : code);
  bytes += static_cast<char>(big ? code : code >> 8U);
}

} // namespace

Decoded decode(std::string bytes) {
  Decoded decoded{{}, detect(bytes), {}};
  if (decoded.encoding.form != Encoding::Utf8) {
    decoded.text = fromUtf16(unitsOf(bytes, decoded.encoding));
    return decoded;
  }
  bytes.erase(0, decoded.encoding.byteOrderMark ? utf8Mark.size() : 0);
  size_t copied = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    if (static_cast<unsigned char>(bytes[i]) < 0x80)
      continue;
    const auto [code, size, valid] = firstCharacter(std::string_view(bytes).substr(i));
    if (!valid) {
      decoded.firstForeignByte = decoded.firstForeignByte.value_or(i);
      decoded.encoding.form = Encoding::Windows1252;
      decoded.text.append(bytes, copied, i - copied);
      appendUtf8(decoded.text, code < 0xA0 ? char32_t{windowsRow[code - 0x80]} : code);
      copied = i + 1;
    }
    i += size - 1;
  }
  if (copied == 0)
    decoded.text = std::move(bytes);
  else
    decoded.text.append(bytes, copied);
  return decoded;
}

std::string encode(std::string_view text, Encoding encoding) {
  if (encoding.form == Encoding::Utf8)
    return std::string(encoding.byteOrderMark ? utf8Mark : "").append(text);
  std::string bytes;
  if (encoding.byteOrderMark && encoding.form != Encoding::Windows1252)
    appendUtf16(bytes, 0xFEFF, encoding.form);
  while (!text.empty()) {
    const Character character = firstCharacter(text);
    text.remove_prefix(character.size);
    if (encoding.form != Encoding::Windows1252) {
      appendUtf16(bytes, character.code, encoding.form);
      continue;
    }
    const size_t inRow = windowsRow.find(static_cast<char16_t>(character.code));
    bytes += static_cast<char>(inRow == std::u16string_view::npos ? character.code : 0x80 + inRow);
  }
  return bytes;
}

} // namespace sintegrity
