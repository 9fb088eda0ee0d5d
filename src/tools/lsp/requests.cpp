#include "requests.h"

#include "sintegrity/format/format.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/support/text.h"

namespace sintegrity::lsp {
namespace {

Json toLsp(const Request &request, const Diagnostic &diagnostic) {
  const Document &document = request.document;
  const bool relates = request.clientHas("/publishDiagnostics/relatedInformation");
  std::string message = diagnostic.message;
  if (!diagnostic.caption.empty())
    message += "\n" + diagnostic.caption;
  Json related = Json::array();
  for (const Note &note : diagnostic.notes) {
    related.push_back({{"location", document.location(note.span)}, {"message", note.message}});
    if (!relates)
      message +=
          fmt::format("\nline {}: {}", document.source().lineOf(note.span.begin), note.message);
  }
  if (!diagnostic.advice.empty())
    message += "\nhelp: " + diagnostic.advice;
  Json result = {{"range", document.range(diagnostic.span)},
                 {"severity", diagnostic.severity == Severity::Error ? 1 : 2},
                 {"code", diagnostic.code->name},
                 {"source", "sintegrity"},
                 {"message", message}};
  if (relates)
    result["relatedInformation"] = related;
  return result;
}

Json codeActions(const Request &request) {
  const Document &document = request.document;
  const Json only = request.params.value("/context/only"_json_pointer, Json());
  const bool takesLiterals =
      request.capabilities.contains("/codeAction/codeActionLiteralSupport"_json_pointer);
  Json actions = Json::array();
  // A command could only ask the client to apply its edit.
  if (!takesLiterals && !request.appliesEdits)
    return actions;
  for (const ide::CodeAction &action :
       ide::codeActions(document, document.span(request.params.at("range")))) {
    const std::string kind = action.diagnostic ? "quickfix" : "refactor.rewrite";
    if (!only.empty() && std::none_of(only.begin(), only.end(), [&](const std::string &wanted) {
          return wanted.empty() || (kind + ".").starts_with(wanted + ".");
        }))
      continue;
    Json &entry = actions.emplace_back(Json{{"title", action.message}, {"kind", kind}});
    if (action.diagnostic)
      entry["diagnostics"].push_back(toLsp(request, *action.diagnostic));
    entry["edit"] = document.edits(action.edits);
    if (!takesLiterals)
      entry.update({{"command", applyCommand}, {"arguments", Json::array({entry["edit"]})}});
  }
  return actions;
}

Json formatting(const Request &request) {
  const Source &source = request.document.source();
  Diagnostics errors;
  const std::optional<std::string> text = format(source, errors);
  if (!text) {
    const std::vector<Diagnostic> all = errors.sorted();
    const Diagnostic &first = *std::ranges::find(all, Severity::Error, &Diagnostic::severity);
    request.warn(fmt::format("Not formatted, for a syntax error on line {}: {}",
                             source.lineOf(first.span.begin), first.message));
  } else if (!request.document.isExact()) {
    request.warn("Not formatted, as the text has half of a surrogate pair");
  }
  if (!text || *text == source.text() || !request.document.isExact())
    return Json::array();
  return Json::array({request.document.edit({{0, uint32_t(source.text().size())}, *text})});
}

Json hover(const Request &request) {
  const auto [span, paragraphs] = ide::hover(request.document, request.offset());
  if (paragraphs.empty())
    return {};
  const bool markdown = request.clientHas("/hover/contentFormat", "markdown");
  const std::string text =
      joined(paragraphs, markdown ? "\n\n" : "\n", [&](const ide::Paragraph &part) {
        if (part.code.empty())
          return part.prose;
        // A comment in the code may hold backticks.
        const size_t ticks = std::ranges::count(part.code, '`');
        const std::string fence(markdown ? ticks + (part.block ? 3 : 1) : 0, '`');
        const std::string lead = part.prose.empty() ? "" : part.prose + (part.block ? "\n" : " ");
        return markdown && part.block ? fmt::format("{0}{1}sint\n{2}\n{1}", lead, fence, part.code)
                                      : lead + fence + part.code + fence;
      });
  return {{"contents", {{"kind", markdown ? "markdown" : "plaintext"}, {"value", text}}},
          {"range", request.document.range(span)}};
}

Json inlayHints(const Request &request) {
  const Document &document = request.document;
  Json hints = Json::array();
  for (const auto &[offset, text, padded] :
       ide::hints(document, document.span(request.params.at("range"))))
    hints.push_back(
        {{"position", document.position(offset)}, {"label", text}, {"paddingLeft", padded}});
  return hints;
}

/// A line for each branch, which the client indents.
std::string snippetOf(const ide::Suggestion &all) {
  int stop = 0;
  const std::string lines = joined(all.branches, "", [&](const std::string &label) {
    return fmt::format("\n| {} -> ${}", label, ++stop);
  });
  return all.braces ? "{" + lines + "\n}" : lines + "\n";
}

Json completion(const Request &request) {
  // By Suggestion::Kind. Every client knows those up to 18; 12 is a value.
  constexpr std::array kinds{14, 14, 21, 25, 8, 9, 3, 6, 20, 6};
  const auto [replaces, suggestions] = ide::complete(request.document, request.offset());
  Json items = Json::array();
  for (const ide::Suggestion &suggestion : suggestions) {
    const int kind = kinds[suggestion.kind];
    const bool known =
        kind <= 18 || request.clientHas("/completion/completionItemKind/valueSet", kind);
    const bool snippet = !suggestion.branches.empty() &&
                         request.clientHas("/completion/completionItem/snippetSupport");
    items.push_back({{"label", suggestion.label},
                     {"kind", known ? kind : 12},
                     {"detail", suggestion.detail},
                     {"textEdit", request.document.edit({replaces, snippet ? snippetOf(suggestion)
                                                                           : suggestion.text()})}});
    if (snippet)
      items.back()["insertTextFormat"] = 2;
  }
  return items;
}

Json definition(const Request &request) {
  const auto usage = ide::usageAt(request.document, request.offset());
  return usage ? request.document.location(usage->definition) : Json();
}

Json references(const Request &request) {
  const auto usage = ide::usageAt(request.document, request.offset());
  const bool all = request.params.value("/context/includeDeclaration"_json_pointer, true);
  Json locations = Json::array();
  for (const Span span : usage ? usage->all : std::vector<Span>())
    if (all || span != usage->definition)
      locations.push_back(request.document.location(span));
  return locations;
}

Json prepareRename(const Request &request) {
  const auto usage = ide::usageAt(request.document, request.offset());
  return usage ? request.document.range(usage->span) : Json();
}

Json rename(const Request &request) {
  const auto [edits, refusal] =
      ide::rename(request.document, request.offset(), request.params.at("newName"));
  if (!refusal.empty())
    throw RequestError{RequestError::RequestFailed, refusal};
  return request.document.edits(edits);
}

Json documentSymbols(const Request &request) {
  enum SymbolKind { Namespace = 3, Interface = 11, Function = 12, Constant = 14 };
  const Document &document = request.document;
  const ast::Program &program = document.unit().ast;
  const bool nested = request.clientHas("/documentSymbol/hierarchicalDocumentSymbolSupport");
  Json symbols = Json::array();
  const auto add = [&](const auto &definitions, SymbolKind kind) {
    for (const Definition &entry : definitions)
      if (!entry.span.empty())
        symbols.emplace_back(Json{{"name", program.spell(entry)}, {"kind", kind}})
            .update(nested ? Json{{"range", document.range(entry.extent)},
                                  {"selectionRange", document.range(entry.span)}}
                           : Json{{"location", document.location(entry.extent)}});
  };
  add(program.levels, Constant);
  add(program.theories, Namespace);
  add(program.typeDefs, Interface);
  add(program.procs, Function);
  add(program.functions, Function);
  return symbols;
}

} // namespace

bool Request::clientHas(const char *pointer, const Json &value) const {
  const Json::json_pointer path(pointer);
  return capabilities.contains(path) &&
         std::count(capabilities[path].begin(), capabilities[path].end(), value) > 0;
}

Feature featureFor(std::string_view method) {
  static const std::map<std::string_view, Feature> all = {
      {"textDocument/codeAction", codeActions}, {"textDocument/completion", completion},
      {"textDocument/definition", definition},  {"textDocument/documentSymbol", documentSymbols},
      {"textDocument/formatting", formatting},  {"textDocument/hover", hover},
      {"textDocument/inlayHint", inlayHints},   {"textDocument/prepareRename", prepareRename},
      {"textDocument/references", references},  {"textDocument/rename", rename},
  };
  return all.contains(method) ? all.at(method) : nullptr;
}

Json diagnostics(const Request &request) {
  const Diagnostics &found = request.document.unit().diagnostics;
  Json list = Json::array();
  for (const Diagnostic &diagnostic : found.sorted())
    list.push_back(toLsp(request, diagnostic));
  if (found.incomplete())
    list.back()["message"].get_ref<std::string &>() += "\nThere are more, which are not shown.";
  return list;
}

} // namespace sintegrity::lsp
