#include "sintegrity/support/json.h"

#include <cctype>

namespace sintegrity {
namespace {

Json withRange(Json object, Position begin, Position end) {
  object["line"] = begin.line;
  object["column"] = begin.column;
  object["endLine"] = end.line;
  object["endColumn"] = end.column;
  return object;
}

std::string uriOf(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const unsigned char byte : path) {
    if (std::isalnum(byte) || std::string_view("/-._~").find(char(byte)) != std::string_view::npos)
      uri += char(byte);
    else
      uri += fmt::format("%{:02X}", byte);
  }
  return uri;
}

Json sarifText(const std::string &text) { return {{"text", text}}; }
Json sarifArtifact(const Source &source) { return {{"uri", uriOf(source.name())}}; }

Json sarifRegion(const Source &source, Span span) {
  const Position begin = source.savedPosition(span.begin);
  const Position end = source.savedPosition(span.end);
  return {{"startLine", begin.line},
          {"startColumn", begin.column},
          {"endLine", end.line},
          {"endColumn", end.column}};
}

Json sarifLocation(const Source &source, Span span, const std::string &message) {
  Json location = {
      {"physicalLocation",
       {{"artifactLocation", sarifArtifact(source)}, {"region", sarifRegion(source, span)}}}};
  if (!message.empty())
    location["message"] = sarifText(message);
  return location;
}

Json sarifFix(const Source &source, const Fix &fix) {
  Json change = {{"artifactLocation", sarifArtifact(source)}};
  for (const Edit &edit : fix.edits)
    change["replacements"].push_back({{"deletedRegion", sarifRegion(source, edit.span)},
                                      {"insertedContent", sarifText(edit.text)}});
  return {{"description", sarifText(fix.message)}, {"artifactChanges", Json::array({change})}};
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

Json renderSarif(const Source &source, const Diagnostic &diagnostic) {
  const std::string advice = diagnostic.advice.empty() ? "" : "\nhelp: " + diagnostic.advice;
  Json result = {
      {"ruleId", diagnostic.code->name},
      {"level", nameOf(diagnostic.severity)},
      {"message", sarifText(diagnostic.message + advice)},
      {"locations", Json::array({sarifLocation(source, diagnostic.span, diagnostic.caption)})}};
  for (const Note &note : diagnostic.notes) {
    Json &related = result["relatedLocations"];
    related.push_back(sarifLocation(source, note.span, note.message));
    related.back()["id"] = related.size();
  }
  for (const Note &step : diagnostic.way)
    result["codeFlows"][0]["threadFlows"][0]["locations"].push_back(
        {{"location", sarifLocation(source, step.span, step.message)}});
  for (const Fix &fix : diagnostic.fixes)
    result["fixes"].push_back(sarifFix(source, fix));
  return result;
}

} // namespace sintegrity
