#include "document.h"

#include "sintegrity/support/unicode.h"
#include "sintegrity/support/utf16.h"

namespace sintegrity::lsp {
namespace {

size_t unitIn(std::u16string_view units, const Json &position) {
  return unitAt(units, position.at("line"), position.at("character"));
}

} // namespace

Document::Document(const std::string &uri, std::u16string units)
    : ide::Document(uri, fromUtf16(units)), units_(std::move(units)) {}

Document Document::changed(const Json &changes) const {
  std::u16string units = units_;
  for (const Json &change : changes) {
    std::pair<size_t, size_t> place{0, units.size()};
    if (const Json range = change.value("range", Json()); !range.is_null())
      place = std::minmax({unitIn(units, range.at("start")), unitIn(units, range.at("end"))});
    units.replace(place.first, place.second - place.first,
                  toUtf16(change.at("text").get<std::string>()));
  }
  return {source().name(), std::move(units)};
}

bool Document::isExact() const { return toUtf16(fromUtf16(units_)) == units_; }

Json Document::position(uint32_t offset) const {
  const uint32_t line = source().lineOf(offset);
  uint32_t units = 0;
  for (Span before{source().line(line).begin, offset}; before.begin < before.end;) {
    const Character character = firstCharacter(source().text(before));
    units += character.size == 4 ? 2 : 1;
    before.begin += character.size;
  }
  return {{"line", line - 1}, {"character", units}};
}

Json Document::edits(const std::vector<Edit> &edits) const {
  Json result;
  for (const Edit &next : edits)
    result["changes"][source().name()].push_back(edit(next));
  return result;
}

uint32_t Document::offset(const Json &position) const {
  if (position.at("line") < 0 || position.at("character") < 0)
    throw RequestError{RequestError::InvalidParams, "a position is negative"};
  size_t offset = fromUtf16(std::u16string_view(units_).substr(0, unitIn(units_, position))).size();
  while (offset < source().text().size() && isContinuationByte(source().text()[offset]))
    ++offset;
  return offset;
}

Span Document::span(const Json &range) const {
  const auto [begin, end] = std::minmax({offset(range.at("start")), offset(range.at("end"))});
  return {begin, end};
}

} // namespace sintegrity::lsp
