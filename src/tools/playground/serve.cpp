// The playground's HTTP side. It uses libevent: cpp-httplib, as packaged, loads OpenSSL, which
// would add several milliseconds to the start of every command.
#include "../assets.h"
#include "../io.h"
#include "api.h"

#include <arpa/inet.h>
#include <csignal>
#include <cstring>
#include <event2/buffer.h>
#include <event2/event.h>
#include <event2/http.h>
#include <event2/listener.h>
#include <fmt/format.h>
#include <memory>

namespace sintegrity {
namespace {

constexpr uint16_t defaultPort = 8421;

std::string_view header(evhttp_request *request, const char *name) {
  const char *value = evhttp_find_header(evhttp_request_get_input_headers(request), name);
  return value ? value : "";
}

void respond(evhttp_request *request, int status, const char *type, std::string_view body) {
  evkeyvalq *headers = evhttp_request_get_output_headers(request);
  evhttp_add_header(headers, "Content-Type", type);
  evhttp_add_header(headers, "Cache-Control", "no-cache");
  evhttp_add_header(headers, "X-Content-Type-Options", "nosniff");
  evhttp_add_header(
      headers, "Content-Security-Policy",
      "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'");
  evhttp_add_header(headers, "Content-Length", std::to_string(body.size()).c_str());
  if (evhttp_request_get_command(request) != EVHTTP_REQ_HEAD)
    evbuffer_add(evhttp_request_get_output_buffer(request), body.data(), body.size());
  evhttp_send_reply(request, status, nullptr, nullptr);
}

const char *mediaType(std::string_view name) {
  if (name.ends_with(".html"))
    return "text/html; charset=utf-8";
  if (name.ends_with(".css"))
    return "text/css; charset=utf-8";
  return name.ends_with(".js") ? "text/javascript; charset=utf-8" : "text/plain; charset=utf-8";
}

/// With any port, as it may be a forwarded one.
bool namesLoopback(std::string_view host) {
  if (const size_t colon = host.find_last_not_of("0123456789");
      colon != std::string_view::npos && host[colon] == ':')
    host = host.substr(0, colon);
  const std::string name(host);
  in_addr address{};
  return strcasecmp(name.c_str(), "localhost") == 0 || name == "[::1]" ||
         (inet_pton(AF_INET, name.c_str(), &address) == 1 && name.starts_with("127."));
}

/// Another site's page could reach loopback by its own name, or post to it from afar.
bool isFromOurPage(evhttp_request *request) {
  const std::string_view host = header(request, "Host");
  const std::string_view origin = header(request, "Origin");
  return namesLoopback(host) && (origin.empty() || origin == fmt::format("http://{}", host));
}

void handle(evhttp_request *request, void * /*context*/) {
  if (!isFromOurPage(request))
    return respond(request, 403, mediaType(""),
                   "This server answers only its own page, on loopback.\n");
  const char *rawPath = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(request));
  const std::string_view path = rawPath && *rawPath == '/' ? rawPath + 1 : "";
  if (evhttp_request_get_command(request) == EVHTTP_REQ_POST && path.starts_with("api/")) {
    evbuffer *input = evhttp_request_get_input_buffer(request);
    std::string body(evbuffer_get_length(input), '\0');
    evbuffer_remove(input, body.data(), body.size());
    const playground::Reply reply = playground::answer(path.substr(4), body);
    return respond(request, reply.status, "application/json", reply.json);
  }
  if (const Asset *asset = assetNamed(path.empty() ? "index.html" : path))
    return respond(request, 200, mediaType(asset->name), asset->bytes);
  respond(request, 404, mediaType(""), "There is no such page.\n");
}

ExitCode serve(const Arguments &arguments) {
  const uint64_t wanted = arguments.number("port", defaultPort);
  if (wanted > UINT16_MAX || !arguments.operands.empty())
    throw UsageError("serve takes no file, and a --port from 0 to 65535");
  std::signal(SIGPIPE, SIG_IGN);
  event_set_log_callback([](int, const char *) {});
  const std::unique_ptr<event_base, decltype(&event_base_free)> loop(event_base_new(),
                                                                     event_base_free);
  const std::unique_ptr<evhttp, decltype(&evhttp_free)> server(evhttp_new(loop.get()), evhttp_free);
  // By number: to look a name up would load shared libraries, even into the static executable.
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_port = htons(wanted);
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof address;
  evconnlistener *listener = evconnlistener_new_bind(
      loop.get(), nullptr, nullptr, LEV_OPT_REUSEABLE | LEV_OPT_CLOSE_ON_FREE, -1,
      reinterpret_cast<sockaddr *>(&address), int(size));
  if (!listener)
    throw UsageError(fmt::format("cannot listen on port {}: {}; --port 0 picks a free one", wanted,
                                 std::strerror(errno)));
  evhttp_bind_listener(server.get(), listener);
  getsockname(evconnlistener_get_fd(listener), reinterpret_cast<sockaddr *>(&address), &size);
  const uint16_t port = ntohs(address.sin_port);

  evhttp_set_max_body_size(server.get(), playground::requestBytes);
  evhttp_set_max_headers_size(server.get(), 32'768);
  // Reads a body that is too large to its end, so that the sender gets to see the refusal.
  evhttp_set_flags(server.get(), EVHTTP_SERVER_LINGERING_CLOSE);
  evhttp_set_timeout(server.get(), 30);
  evhttp_set_allowed_methods(server.get(), EVHTTP_REQ_GET | EVHTTP_REQ_HEAD | EVHTTP_REQ_POST);
  evhttp_set_gencb(server.get(), handle, nullptr);
  printResult(fmt::format("http://127.0.0.1:{}/\n", port));
  printDiagnostic("The playground is at that address. Ctrl-C stops it.\n");
  event_base_dispatch(loop.get());
  return Success;
}

} // namespace

Command serveCommand() {
  return {"serve",
          "",
          "Start the playground, a web page on this machine only.",
          {{"port", "N", "listen on port N (8421); 0 picks a free one"}},
          serve};
}

} // namespace sintegrity
