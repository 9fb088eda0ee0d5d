// Debian has no static fmt. Compiling its headers' code once, here, spares each other file that
// cost: they are built as for the shared library, and find these functions.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

namespace {

[[gnu::used]] std::string (*const format)(fmt::string_view, fmt::format_args) = fmt::vformat;
[[gnu::used]] const auto assertFail = fmt::detail::assert_fail;
#if FMT_VERSION < 110000
[[gnu::used]] const auto reportError = fmt::detail::throw_format_error;
#else
[[gnu::used]] const auto reportError = fmt::report_error;
#endif

} // namespace
