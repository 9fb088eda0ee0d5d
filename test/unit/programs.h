#pragma once

#include "sintegrity/passes/pipeline.h"

namespace sintegrity {

/// The paper's four levels, then the given sections.
inline std::unique_ptr<Unit> checkSections(std::string_view theories, std::string_view types,
                                           std::string_view procs = "") {
  return check(
      "test",
      fmt::format(
          "secrecy #bank < () #alice < (#bank) #bob < (#bank) #guest < (#alice, #bob) end "
          "{} theory T[] end stype signature {} end proc signature {} "
          "proc Stop[T] provide (x : 1[#guest]) using () at [#guest] = close x end exec {}[]",
          theories, types, procs, procs.empty() ? "Stop" : "Main"));
}

} // namespace sintegrity
