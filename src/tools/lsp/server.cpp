// The language server: framing, the life cycle, and which feature answers which method.
#include "../io.h"
#include "requests.h"
#include "sintegrity/support/utf16.h"

#include <charconv>
#include <iostream>

namespace sintegrity::lsp {
namespace {

Json capabilities(bool preparesRename) {
  constexpr int incremental = 2;
  return {{"positionEncoding", "utf-16"},
          {"textDocumentSync", {{"openClose", true}, {"change", incremental}}},
          {"codeActionProvider", true},
          {"completionProvider", {{"triggerCharacters", Json::array({" ", "#"})}}},
          {"definitionProvider", true},
          {"documentFormattingProvider", true},
          {"documentSymbolProvider", true},
          {"executeCommandProvider", {{"commands", Json::array({applyCommand})}}},
          {"hoverProvider", true},
          {"inlayHintProvider", true},
          {"referencesProvider", true},
          {"renameProvider", preparesRename ? Json{{"prepareProvider", true}} : Json(true)}};
}

/// The body of the next message: empty if its header gives no length that we accept, and none at
/// the end of the input.
std::optional<std::string> readMessage() {
  constexpr std::string_view key = "content-length:";
  size_t length = 0;
  bool sawHeader = false;
  for (std::string line; std::getline(std::cin, line);) {
    std::transform(line.begin(), line.end(), line.begin(),
                   [](uint8_t c) { return std::tolower(c); });
    // The key may follow the body of a message whose length was wrong.
    if (const size_t at = line.rfind(key); at != std::string::npos) {
      const size_t digits = std::min(line.find_first_not_of(' ', at + key.size()), line.size());
      std::from_chars(line.data() + digits, line.data() + line.size(), length);
    }
    if (!line.empty() && line != "\r") {
      sawHeader = true;
    } else if (sawHeader) {
      std::string body(length <= 2 * limits::fileBytes ? length : 0, '\0');
      return std::cin.read(body.data(), std::ssize(body)) ? std::optional(body) : std::nullopt;
    }
  }
  return std::nullopt;
}

void send(const Json &fields) {
  Json message = {{"jsonrpc", "2.0"}};
  message.update(fields);
  const std::string body = serialize(message);
  printResult(fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body));
  flushResults();
}

void sendError(const Json &id, const RequestError &error) {
  send({{"id", id}, {"error", {{"code", error.code}, {"message", error.message}}}});
}

void warnUser(const std::string &message) {
  constexpr int warning = 2;
  send({{"method", "window/showMessage"}, {"params", {{"type", warning}, {"message", message}}}});
}

class Server {
public:
  ExitCode serve() {
    while (!exited_) {
      const std::optional<std::string> body = readMessage();
      if (!body)
        break;
      handle(parseRequest(*body));
    }
    return shutDown_ ? Success : Rejected;
  }

private:
  void handle(const Json &message) {
    if (message.is_discarded())
      return sendError({}, {RequestError::ParseError, "the message is not JSON"});
    const bool isRequest = message.contains("id");
    const Json id = isRequest && (message["id"].is_number() || message["id"].is_string())
                        ? message["id"]
                        : Json();
    if (message.contains("result") || message.contains("error"))
      return;
    if (!message.contains("method") || !message["method"].is_string() ||
        (isRequest && id.is_null()))
      return sendError(id,
                       {RequestError::InvalidRequest, "the message is no request or notification"});
    const Json &params = message.contains("params") ? message["params"] : id;
    const auto fail = [&](const RequestError &error) {
      if (isRequest)
        sendError(id, error);
      else
        printProblem("warning", "ignored a notification: " + error.message);
    };
    try {
      if (isRequest)
        send({{"id", id}, {"result", answer(message["method"], params)}});
      else
        notice(message["method"], params);
    } catch (const RequestError &error) {
      fail(error);
    } catch (const Json::exception &error) {
      fail({RequestError::InvalidParams, error.what()});
    }
  }

  Json answer(const std::string &method, const Json &params) {
    if (shutDown_ || (initialized_ && method == "initialize"))
      throw RequestError{RequestError::InvalidRequest,
                         shutDown_ ? "the server is shut down" : "the server is initialized"};
    if (method == "initialize") {
      initialized_ = true;
      if (const auto path = "/capabilities/textDocument"_json_pointer; params.contains(path))
        client_ = params[path];
      const auto is = [&](const char *pointer, bool value) {
        const Json::json_pointer path(pointer);
        return params.contains(path) && params[path] == value;
      };
      appliesEdits_ = !is("/capabilities/workspace/applyEdit", false);
      return {{"capabilities",
               capabilities(is("/capabilities/textDocument/rename/prepareSupport", true))},
              {"serverInfo", {{"name", "sintegrity"}, {"version", version()}}}};
    }
    if (!initialized_)
      throw RequestError{RequestError::NotInitialized, "the first request must be 'initialize'"};
    if (method == "shutdown") {
      shutDown_ = true;
      return {};
    }
    if (method == "workspace/executeCommand" && params.at("command") == applyCommand) {
      if (!appliesEdits_)
        throw RequestError{RequestError::RequestFailed,
                           "this client has said that it applies no edits"};
      send({{"id", ++requests_},
            {"method", "workspace/applyEdit"},
            {"params", {{"edit", params.at("arguments").at(0)}}}});
      return {};
    }
    if (!featureFor(method))
      throw RequestError{RequestError::MethodNotFound, "unknown method " + method};
    return featureFor(method)({document(params), params, client_, appliesEdits_, warnUser});
  }

  void notice(const std::string &method, const Json &params) {
    exited_ = method == "exit";
    if (!initialized_ || !method.starts_with("textDocument/did"))
      return;
    const Json &item = params.at("textDocument");
    const std::string uri = item.at("uri");
    if (method == "textDocument/didOpen")
      documents_.insert_or_assign(uri, Document(uri, toUtf16(item.at("text").get<std::string>())));
    else if (method == "textDocument/didChange")
      documents_.insert_or_assign(uri, document(params).changed(params.at("contentChanges")));
    else if (method == "textDocument/didClose")
      documents_.erase(uri);
    else
      return;
    Json published = {{"uri", uri},
                      {"diagnostics", documents_.contains(uri)
                                          ? diagnostics({documents_.at(uri), params, client_,
                                                         appliesEdits_, warnUser})
                                          : Json::array()}};
    if (item.contains("version"))
      published["version"] = item["version"];
    send({{"method", "textDocument/publishDiagnostics"}, {"params", published}});
  }

  Document &document(const Json &params) {
    const std::string uri = params.at("textDocument").at("uri");
    if (!documents_.contains(uri))
      throw RequestError{RequestError::InvalidParams, uri + " is not open"};
    return documents_.at(uri);
  }

  std::map<std::string, Document> documents_;
  Json client_ = Json::object();
  int requests_ = 0;
  bool appliesEdits_ = true;
  bool initialized_ = false;
  bool shutDown_ = false;
  bool exited_ = false;
};

} // namespace
} // namespace sintegrity::lsp

sintegrity::Command sintegrity::lspCommand() {
  return {"lsp",
          "",
          "Serve an editor by the Language Server Protocol.",
          {{"stdio", "", "use standard input and output, as is the default"}},
          [](const Arguments &) { return lsp::Server().serve(); }};
}
