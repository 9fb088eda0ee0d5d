// Text as editors hold it: in UTF-16, where an edit may split a pair of surrogates.
#pragma once

#include <string>
#include <string_view>

namespace sintegrity {

/// UTF-8 cannot hold half a pair, so a private-use character stands for each: the half plus this.
inline constexpr char32_t loneHalves = 0x10F800 - 0xD800;

std::u16string toUtf16(std::string_view text);
/// A half that is still alone becomes U+FFFD, which is one unit too.
std::string fromUtf16(std::u16string_view units);
/// Both count from 0. Past the end of its line, or of the text, a position is at that end.
size_t unitAt(std::u16string_view units, int64_t line, int64_t column);

} // namespace sintegrity
