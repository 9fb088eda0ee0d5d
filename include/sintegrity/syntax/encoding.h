#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace sintegrity {

/// How a file was saved.
struct Encoding {
  enum Form : uint8_t { Utf8, Utf16Little, Utf16Big, Windows1252 };
  Form form = Utf8;
  bool byteOrderMark = false;
};

struct Decoded {
  /// Valid UTF-8, without a byte-order mark.
  std::string text;
  Encoding encoding;
  /// Where in `text` the first byte that was read as Windows-1252 is.
  std::optional<uint32_t> firstForeignByte;
};

/// Never fails: bytes that are not UTF-8 are Windows-1252, and broken UTF-16 becomes U+FFFD.
Decoded decode(std::string bytes);
/// The inverse of `decode`, for a file that was in one encoding throughout.
std::string encode(std::string_view text, Encoding encoding);

} // namespace sintegrity
