#include "sintegrity/support/json.h"

namespace sintegrity {
namespace {

Json withRange(Json object, Position begin, Position end) {
  object["line"] = begin.line;
  object["column"] = begin.column;
  object["endLine"] = end.line;
  object["endColumn"] = end.column;
  return object;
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
  return tooDeep ? Json(Json::value_t::discarded) : value;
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
  for (const Fix &fix : diagnostic.fixes) {
    Json edits = Json::array();
    for (const Edit &edit : fix.edits) {
      edits.push_back(withRange({}, source.savedPosition(edit.span.begin),
                                source.savedPosition(edit.span.end)));
      edits.back()["text"] = edit.text;
    }
    entry["fixes"].push_back({{"message", fix.message}, {"edits", edits}});
  }
  return entry;
}

} // namespace sintegrity
