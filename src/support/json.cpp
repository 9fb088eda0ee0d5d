#include "sintegrity/support/json.h"

#include "sintegrity/support/unicode.h"
#include "sintegrity/support/utf16.h"

#include <charconv>

namespace sintegrity {
namespace {

Json withRange(Json object, Position begin, Position end) {
  object["line"] = begin.line;
  object["column"] = begin.column;
  object["endLine"] = end.line;
  object["endColumn"] = end.column;
  return object;
}

/// The surrogate that the text starts with as an escape, or 0.
char32_t escapedHalf(std::string_view text) {
  unsigned unit = 0;
  const bool isEscape = text.size() >= 6 && text.starts_with("\\u") &&
                        std::from_chars(&text[2], text.data() + 6, unit, 16).ptr == text.data() + 6;
  return isEscape && unit >> 11U == 0x1B ? unit : 0;
}

std::string withWholeCharacters(std::string_view text) {
  std::string whole;
  while (!text.empty()) {
    const char32_t half = escapedHalf(text);
    size_t size = text[0] == '\\' ? 2 : firstCharacter(text).size;
    if (half >> 10U == 0x36 && escapedHalf(text.substr(6)) >> 10U == 0x37) {
      whole += text.substr(0, size = 12);
    } else if (half != 0) {
      appendUtf8(whole, loneHalves + half);
      size = 6;
    } else if (text.size() >= 3 && text[0] == '\xED' && uint8_t(text[1]) >> 5U == 5) {
      // The same half, in the three bytes that UTF-8 would give it.
      appendUtf8(whole, loneHalves + (0xD000U | (text[1] & 0x3FU) << 6U | (text[2] & 0x3FU)));
      size = 3;
    } else {
      whole += firstCharacter(text).valid ? text.substr(0, size) : "\uFFFD";
    }
    text.remove_prefix(std::min(size, text.size()));
  }
  return whole;
}

} // namespace

std::string serialize(const Json &value, int indent) {
  return value.dump(indent, ' ', true, Json::error_handler_t::replace);
}

Json parseRequest(std::string_view text) {
  // Copying a value recurses on its depth.
  constexpr int deepest = 64;
  bool tooDeep = false;
  const auto keep = [&](int depth, Json::parse_event_t, Json &) {
    return !(tooDeep |= depth > deepest);
  };
  Json value = Json::parse(text, keep, false);
  if (value.is_discarded() && !tooDeep && text.starts_with('{'))
    value = Json::parse(withWholeCharacters(text), keep, false);
  return tooDeep ? Json(Json::value_t::discarded) : value;
}

Json withSpan(Json object, const Source &source, Span span) {
  return withRange(std::move(object), source.savedPosition(span.begin),
                   source.savedPosition(span.end));
}

Json renderJson(const Source &source, const Fix &fix) {
  Json edits = Json::array();
  for (const Edit &edit : fix.edits)
    edits.emplace_back(withSpan({}, source, edit.span))["text"] = edit.text;
  return {{"message", fix.message}, {"edits", edits}};
}

Json renderJson(const Source &source, const Diagnostic &diagnostic) {
  const auto located = [&](Json object, Span span) {
    return withRange(std::move(object), source.position(span.begin), source.position(span.end));
  };
  Json entry = located({{"severity", nameOf(diagnostic.severity)},
                        {"code", diagnostic.code->name},
                        {"pass", nameOf(diagnostic.pass)},
                        {"message", diagnostic.message},
                        {"file", source.name()}},
                       diagnostic.span);
  if (!diagnostic.caption.empty())
    entry["label"] = diagnostic.caption;
  if (!diagnostic.advice.empty())
    entry["help"] = diagnostic.advice;
  entry["notes"] = Json::array();
  for (const Note &note : diagnostic.notes)
    entry["notes"].push_back(located({{"message", note.message}}, note.span));
  entry["fixes"] = Json::array();
  for (const Fix &fix : diagnostic.fixes)
    entry["fixes"].push_back(renderJson(source, fix));
  if (diagnostic.hasUntriedRepairs)
    entry["untriedRepairs"] = true;
  return entry;
}

} // namespace sintegrity
