// What the WebAssembly build exports to worker.js.
#include "../api.h"

namespace {

sintegrity::playground::Reply reply;

} // namespace

/// Gives the status of the reply. `sintegrityReply` has its JSON, until the next call.
extern "C" int sintegrityAnswer(const char *call, const char *request) {
  reply = sintegrity::playground::answer(call, request);
  return reply.status;
}

extern "C" const char *sintegrityReply() { return reply.json.c_str(); }
