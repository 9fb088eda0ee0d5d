#include "sintegrity/support/sarif.h"

#include <algorithm>
#include <cctype>

namespace sintegrity {
namespace {

Json artifact(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const unsigned char byte : path) {
    if (std::isalnum(byte) || std::string_view("/-._~").find(char(byte)) != std::string_view::npos)
      uri += char(byte);
    else
      uri += fmt::format("%{:02X}", byte);
  }
  return {{"uri", uri}};
}

/// A single brace would start a placeholder.
Json message(std::string_view text) {
  std::string escaped;
  for (const char byte : text)
    escaped.append(byte == '{' || byte == '}' ? 2 : 1, byte);
  return {{"text", escaped}};
}

Json region(const Source &source, Span span) {
  const Position begin = source.savedPosition(span.begin);
  const Position end = source.savedPosition(span.end);
  return {{"startLine", begin.line},
          {"startColumn", begin.column},
          {"endLine", end.line},
          {"endColumn", end.column}};
}

Json fixIn(const Json &file, const Source &source, const Fix &fix) {
  Json change = {{"artifactLocation", file}};
  for (const Edit &edit : fix.edits)
    change["replacements"].push_back(
        {{"deletedRegion", region(source, edit.span)}, {"insertedContent", {{"text", edit.text}}}});
  return {{"description", message(fix.message)}, {"artifactChanges", Json::array({change})}};
}

} // namespace

void SarifLog::addResult(const std::string &path, const Source &source,
                         const Diagnostic &diagnostic) {
  const Json file = artifact(path);
  const auto location = [&](Span span, const std::string &text) {
    Json place = {
        {"physicalLocation", {{"artifactLocation", file}, {"region", region(source, span)}}}};
    if (!text.empty())
      place["message"] = message(text);
    return place;
  };
  const std::string advice = diagnostic.advice.empty() ? "" : "\nhelp: " + diagnostic.advice;
  Json result = {{"ruleId", diagnostic.code->name},
                 {"level", nameOf(diagnostic.severity)},
                 {"message", message(diagnostic.message + advice)},
                 {"locations", Json::array({location(diagnostic.span, diagnostic.caption)})}};
  for (const Note &note : diagnostic.notes) {
    Json &related = result["relatedLocations"];
    related.push_back(location(note.span, note.message));
    related.back()["id"] = related.size();
  }
  for (const Note &step : diagnostic.path)
    result["codeFlows"][0]["threadFlows"][0]["locations"].push_back(
        {{"location", location(step.span, step.message)}});
  for (const Fix &fix : diagnostic.fixes)
    result["fixes"].push_back(fixIn(file, source, fix));
  results_.push_back(std::move(result));
  codes_.insert(diagnostic.code->name);
}

void SarifLog::notify(const std::string &path, std::string_view level, std::string_view text) {
  const Json place = {{"physicalLocation", {{"artifactLocation", artifact(path)}}}};
  notifications_.push_back(
      {{"level", level}, {"message", message(text)}, {"locations", Json::array({place})}});
}

void SarifLog::addFailure(const std::string &path, std::string_view message) {
  successful_ = false;
  notify(path, "error", message);
}

void SarifLog::addTruncation(const std::string &path, std::string_view message) {
  notify(path, "warning", message);
}

void SarifLog::describeRule(const std::string &code, std::string_view rule) {
  if (!codes_.contains(code))
    return;
  std::string sentence(rule);
  std::ranges::replace(sentence, '\n', ' ');
  sentence.resize(std::min(sentence.find(". "), sentence.size() - 1) + 1);
  rules_.push_back({{"id", code},
                    {"shortDescription", message(sentence)},
                    {"fullDescription", message(rule)},
                    {"help", message("See 'sintegrity explain " + code + "'.")}});
}

Json SarifLog::document(std::string_view version) const {
  const Json invocation = {{"executionSuccessful", successful_},
                           {"toolExecutionNotifications", notifications_}};
  const Json run = {
      {"tool", {{"driver", {{"name", "sintegrity"}, {"version", version}, {"rules", rules_}}}}},
      {"invocations", Json::array({invocation})},
      {"columnKind", "unicodeCodePoints"},
      {"newlineSequences", {"\r\n", "\n", "\r"}},
      {"results", results_}};
  return {{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
          {"version", "2.1.0"},
          {"runs", Json::array({run})}};
}

} // namespace sintegrity
