#pragma once

#include <string>

namespace sintegrity::playground {

/// The most that a request may hold.
inline constexpr size_t requestBytes = size_t{256} << 10U;

struct Reply {
  int status;
  std::string json;
};

/// Answers a call of the page; checker.js lists them. It knows nothing of HTTP and touches no file,
/// so the WebAssembly build exports it too.
Reply answer(std::string_view call, std::string_view request);

} // namespace sintegrity::playground
